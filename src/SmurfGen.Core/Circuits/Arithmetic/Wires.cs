using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Circuits.Arithmetic;

/// <summary>Some bits of a <see cref="Wires"/> block's result that lie side by side.</summary>
/// <param name="Argument">The argument that they come from; null for zeros.</param>
/// <param name="Low">The place there of the lowest.</param>
/// <param name="Bits">How many there are.</param>
public sealed record BitRun(int? Argument, int Low, int Bits)
{
    public bool IsInverted { get; init; }

    /// <summary>Whether all are copies of the lowest, as those of a sign are.</summary>
    public bool Repeats { get; init; }
}

/// <summary>
/// A raw number put together from bits of its arguments and from constants. That is all that a shift, a mask, a cast
/// or the packing of fields takes.
/// </summary>
/// <param name="Arguments">What it reads.</param>
/// <param name="Runs">Its bits, the lowest first.</param>
/// <param name="Format">What they stand for.</param>
public sealed record Wires(EquatableArray<Link> Arguments, EquatableArray<BitRun> Runs, FixedFormat Format)
    : ArithmeticBlock(Arguments, Format)
{
    public const string Name = "wires";

    public override string Kind => Name;

    public override string? Flaw => Runs.Sum(run => run.Bits) == Format.Bits && Runs.All(IsWithinItsArgument)
        ? null
        : "must have runs that lie within its arguments and fill its format";

    public override string Describe(IReadOnlyList<string> arguments)
    {
        if (Arguments.Count == 0)
        {
            long raw = Join(_ => Expression.Zero).Evaluate(_ => 0);
            return NumberText.Exact((Format.IsSigned ? Binary.Signed(raw, Format.Bits) : raw) * Format.Step);
        }

        return string.Join(", ", Runs.Reverse().Select(run => Describe(run, arguments)));
    }

    protected override Expression Compute(NetlistBuilder net, Clocking clocking, IReadOnlyList<Operand> arguments) =>
        Join(argument => arguments[argument].Word);

    private static string Describe(BitRun run, IReadOnlyList<string> arguments)
    {
        if (run.Argument is not { } argument)
        {
            return Words.Count(run.Bits, run.IsInverted ? "one" : "zero");
        }

        string places = run.Repeats || run.Bits == 1 ? $"{run.Low}" : $"{run.Low + run.Bits - 1}:{run.Low}";
        return $"{(run.IsInverted ? "~" : "")}{arguments[argument]}[{places}]"
            + (run.Repeats ? $" {run.Bits} times" : "");
    }

    private bool IsWithinItsArgument(BitRun run) => run.Argument is not { } argument
        || (argument < Arguments.Count && run.Low + (run.Repeats ? 1 : run.Bits) <= Arguments[argument].Format.Bits);

    private Expression Join(Func<int, Expression> wordOf) => Expression.Join(Runs.Reverse().Select(run =>
    {
        Expression word = run.Argument is { } argument ? wordOf(argument) : Expression.Zero;
        Expression bits = word.Take(run.Low, run.Repeats ? 1 : run.Bits);
        bits = run.IsInverted ? ~bits : bits;
        return run.Repeats ? bits.Repeat(run.Bits) : bits;
    }));
}
