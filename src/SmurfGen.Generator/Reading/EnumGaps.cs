using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;
using SmurfGen.Generator.Signatures;

namespace SmurfGen.Generator.Reading;

/// <summary>
/// An enum's port can carry numbers that are no member's. The circuit gives what the method does for those, unless the
/// method throws there, as a switch often does. They then count as a member.
/// </summary>
internal static class EnumGaps
{
    /// <summary>Whether a function throws at a sample where some enum is no member.</summary>
    public static bool MakeItThrow(
        Function function,
        EquatableArray<Scalar> inputs,
        IReadOnlyList<InputPort> ports,
        CancellationToken cancellation)
    {
        IEnumerable<InputPort[]> inGaps =
            from input in Enumerable.Range(0, ports.Count == inputs.Count ? ports.Count : 0)
            from gap in inputs[input].Enum?.Gaps ?? []
            let port = (FixedInput)ports[input]
            let low = Math.Max(gap.First, port.Low)
            let high = Math.Min(gap.Last, port.High)
            where low <= high
            let narrowed = new FixedInput(port.Format, (int)low, (int)high)
            select ports.Select((other, index) => index == input ? narrowed : other).ToArray();
        return inGaps.Any(domain => Samples.AnyFails(function, domain, cancellation));
    }
}
