using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>
/// Stands in for a fitted block while a plan is sized, since a fit takes too long to try hundreds. Its error is like a
/// fit's, and its area is a guess. Its gates only keep the area model from dropping its arguments and its readers.
/// </summary>
/// <param name="Arguments">What it reads.</param>
/// <param name="Format">What it gives.</param>
/// <param name="Steps">Its clocks, if it takes any.</param>
/// <param name="Area">In µm², beyond that of its gates.</param>
/// <param name="Result">The raw result for some raw arguments.</param>
internal sealed record Surrogate(
    EquatableArray<Link> Arguments, FixedFormat Format, int Steps, double Area, Func<int[], int> Result)
    : Block(Arguments)
{
    public override string Kind => "surrogate";

    public override EquatableArray<FixedFormat> Formats => [Format];

    public override Timebase? Timebase => Steps > 0 ? new Sequencer(Steps) : null;

    public override string? Flaw => null;

    /// <summary>A number from −1 to 1 that looks random, and is always the same for the same raw arguments.</summary>
    public static double Jitter(params int[] raws) =>
        ((raws.Aggregate(1UL, (hash, raw) => SplitMix.Mix(hash + (ulong)raw)) >> 11) * Binary.Power(-52)) - 1;

    public override string Describe(IReadOnlyList<string> arguments) => Kind;

    public override Elaboration Elaborate(
        NetlistBuilder net, Clocking clocking, IReadOnlyList<Operand> arguments, IReadOnlyList<string> results)
    {
        Expression[] bits =
            [.. arguments.SelectMany(argument => Arrays.Of(argument.Word.Bits, bit => argument.Word[bit]))];
        Expression all = net.Wire("all", Expression.Join(arguments.Select(argument => argument.Word[0])));
        Expression result =
            Expression.Join(Arrays.Of(Format.Bits, bit => bit == 0 ? all.Is(0) : bits[bit % bits.Length]));
        return new([Steps == 0 ? result
            : net.Register(
                net.Declare("result_q", Format.Bits), 0, resets: false, new Rule(clocking.Control.Busy, result))]);
    }

    public override Model NewModel() => (inputs, points) =>
    {
        int[] raws = new int[inputs.Length];
        int[] results = new int[points];
        for (int point = 0; point < points; point++)
        {
            for (int input = 0; input < raws.Length; input++)
            {
                raws[input] = inputs[input][point];
            }

            results[point] = Result(raws);
        }

        return [results];
    };
}
