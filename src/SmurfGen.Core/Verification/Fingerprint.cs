using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification;

/// <summary>
/// Stands for a function as its errors are measured: the program, and how its results are rounded and saturated. A
/// program holds no names or layout, so those may change.
/// </summary>
internal static class Fingerprint
{
    private const int Bytes = 16;

    /// <summary>Null for a function that is no program.</summary>
    public static string? Of(ReferenceFunction reference, Settings settings)
    {
        if (reference is not ProgramFunction { Function: var function })
        {
            return null;
        }

        IEnumerable<long> numbers =
        [
            function.InputCount,
            function.OutputCount,
            settings.FloatResults ? 1 : 0,
            .. Enumerable.Range(0, function.OutputCount)
                .Select(output => settings.SaturationOf(output) ?? Interval.Everything)
                .SelectMany(limits => (double[])[limits.Min, limits.Max]).Select(BitConverter.DoubleToInt64Bits),
            function.Initialisers.Count,
            .. function.Initialisers,
            .. function.Data,
        ];
        IEnumerable<string> lines =
        [
            string.Join(" ", numbers.Select(number => number.ToString(CultureInfo.InvariantCulture))),
            .. function.Code.Select(i => FormattableString.Invariant($"{i.Op} {i.A} {i.B} {i.C} {i.D}")),
            .. function.Texts,
        ];
        using var hash = SHA256.Create();
        byte[] digest = hash.ComputeHash(Encoding.UTF8.GetBytes(string.Join("\n", lines)));
        return string.Concat(digest.Take(Bytes).Select(part => part.ToString("x2", CultureInfo.InvariantCulture)));
    }
}
