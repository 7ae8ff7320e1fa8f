using System.Reflection;

namespace SmurfGen.Core.Functions.Interpreting;

/// <summary>
/// What MathNet's functions cost, as measured for version 5.0. A call cannot be interrupted, so its cost is charged
/// first, and arguments on which a series may never converge are turned away.
/// </summary>
internal static class MathNetLibrary
{
    public const string SpecialFunctions = "MathNet.Numerics.SpecialFunctions";
    public const string Trig = "MathNet.Numerics.Trig";

    private const double MaxSteps = 10_000_000;

    private delegate double Estimate(Slot[] m, int first);

    public static LibraryCall? Resolve(string type, string name, string[] parameters, string title)
    {
        if (Library.Method(typeof(MathNet.Numerics.Trig).Assembly.GetType(type), name, parameters) is not { } method)
        {
            return null;
        }

        Estimate? estimate = Growth(name);
        long Extra(Slot[] m, int first) => estimate(m, first) switch
        {
            > MaxSteps => throw new EvaluationException(Failures.LibraryMayNotEnd(title)),
            > 0 and double steps => (long)steps,
            _ => 0,
        };
        return LibraryCall.Create(method, title, Steps(method), estimate is null ? null : Extra, false);
    }

    private static long Steps(MethodInfo method)
    {
        bool Begins(string prefix) => method.Name.StartsWith(prefix, StringComparison.Ordinal);
        return method.Name switch
        {
            "MarcumQ" => 3_000,
            "DiGammaInv" or "GammaLowerRegularizedInv" => 600,
            "ExponentialIntegral" or "BetaIncomplete" or "BetaRegularized" => 120,
            "Beta" or "BetaLn" or "Binomial" or "BinomialLn" => 45,
            _ when Begins("AiryBi") || Begins("Spherical") => 4_000,
            _ when Begins("Kelvin") => 1_200,
            _ when Begins("Airy") || (Begins("Bessel") && method.GetParameters().Length == 2) => 600,
            _ when Begins("GammaLower") || Begins("GammaUpper") => 90,
            _ when Begins("Struve") || Begins("Bessel") => 45,
            _ => 20,
        };
    }

    // The series for the incomplete gamma and beta functions need about √a terms.
    private static Estimate? Growth(string name) => name switch
    {
        "GeneralHarmonic" => (m, n) => 12.0 * m[n].Bits,
        "RisingFactorial" or "FallingFactorial" => (m, x) => m[x + 1].Bits / 2.0,
        "GammaLowerRegularizedInv" => (m, a) => 100 * Math.Sqrt(m[a].Real),
        "GammaLowerIncomplete" or "GammaLowerRegularized" or "GammaUpperIncomplete" or "GammaUpperRegularized" =>
            (m, a) => 15 * Math.Sqrt(m[a].Real),

        // Where this continued fraction does not converge, it stops after 50,000 terms.
        "BetaIncomplete" or "BetaRegularized" => (m, a) =>
            m[a].Real + m[a + 1].Real + m[a + 2].Real is < 1e9 and double sum ? Math.Sqrt(sum) : 250_000,
        "MarcumQ" => (m, order) => (m[order].Real, Math.Abs(m[order + 1].Real), Math.Abs(m[order + 2].Real)) switch
        {
            // With tiny arguments the series underflows and runs to its last term.
            ( >= 0 and <= 1e4, <= 140, <= 140) and var (n, a, b) => n < 1 || Math.Min(a, b) < 1e-6 ? 1_500_000 : 0,
            _ => double.PositiveInfinity,
        },
        _ => null,
    };
}
