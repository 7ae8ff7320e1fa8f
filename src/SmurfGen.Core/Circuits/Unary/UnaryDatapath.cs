using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Unary;

/// <summary>
/// The stochastic datapath, of which the paper's machine is the case with chains, no segments and a θ-gate. On each
/// clock the digits select a threshold for each output, the gate adds for it, and the chains and the source step.
/// </summary>
/// <param name="CodeBits">The width of an input code.</param>
/// <param name="Source">The number source.</param>
/// <param name="Digits">The digits of the codeword, least significant first, in the order of their inputs.</param>
/// <param name="Gate">The output stage.</param>
/// <param name="EntryBits">A threshold of 2^EntryBits stands for a one on every clock.</param>
/// <param name="GateNumber">What the gate compares thresholds, or their low bits, with.</param>
public sealed record UnaryDatapath(
    int CodeBits, SourceRegister Source, EquatableArray<Digit> Digits, Gate Gate, int EntryBits, Wiring GateNumber)
    : Datapath(CodeBits, EntryBits)
{
    public override Timebase Timebase => Source;

    public override bool IsStochastic => true;

    public override string GateName => Gate.Name;

    public override IReadOnlyList<(int Input, int Radix)> Radices => [.. Digits.Select(d => (d.Input, d.Radix))];

    public override string Summary =>
        (Digits.Any(digit => digit.TopBits > 0 || digit.States == 1)
            ? $"{string.Join(" × ", Digits.Select(digit => 1 << digit.TopBits))} segments, "
            : "")
        + (Digits.Any(digit => digit.States > 1) ? $"{string.Join(" × ", Digits.Select(d => d.States))} states, " : "")
        + $"{Clocks} clocks, {Gate.Title} with {EntryBits}-bit thresholds"
        + (DitheredBits > 0 ? $", the lowest {DitheredBits} by a θ-gate" : "");

    public override string Legend => Digits.All(digit => digit.States == 1)
        ? "The thresholds at the ends of the segments, between which the circuit interpolates."
        : "The thresholds are fitted to the states that the chains really visit, on a scale of their own.";

    /// <summary>The low bits of a threshold that a gate which adds the rest compares.</summary>
    private int DitheredBits => Gate.Compares ? 0 : GateNumber.Bits;

    public override EquatableArray<int> StatesOf(int input) =>
        [.. Digits.Where(digit => digit.Input == input && digit.States > 1).Select(digit => digit.States)];

    public override int SegmentsOf(int input) => 1 << Digits.First(digit => digit.Input == input).TopBits;

    public override (int Min, int Max) CountBounds(EquatableArray<int> entries)
    {
        return (Count(entries.Min()), Count(entries.Max()));

        int Count(int threshold) => Gate.SteadyCount(threshold, EntryBits, Clocks) >> DitheredBits;
    }

    public override int PortBits(EquatableArray<int> entries) =>
        Gate.FractionBits(EntryBits) == 0 ? Source.Bits + 1 : base.PortBits(entries);

    public override Model NewModel(EquatableArray<InputPort> inputs, EquatableArray<Output> outputs) =>
        new StreamModel(inputs, this, outputs).Run;

    public override Elaboration Elaborate(
        NetlistBuilder net, Clocking clocking, IReadOnlyList<Code> codes, IReadOnlyList<Lane> lanes)
    {
        Selection[] digits = [.. Digits.Select((digit, i) => digit.Elaborate(net, clocking, codes[digit.Input], i))];
        net.Paragraph("The output gate's number.");
        Expression number = net.Wire("gate_number", GateNumber.Number(clocking.State));
        Total[] totals = [.. lanes.Select(Output)];
        return new Elaboration([.. totals.Select(total => total.Count)])
        {
            Digits = [.. digits.Select(digit => digit.Digit)],
            OutputBits = [.. totals.Select(total => total.Bit).OfType<Expression>()],
        };

        Total Output(Lane lane)
        {
            net.Paragraph($"The digits select a threshold for {lane.Port}, out of {1 << EntryBits}.");
            Expression threshold = Selection.LookUp(
                net,
                lane.Name + "_threshold",
                Math.Max(EntryBits, Binary.Width(lane.Entries.Max())),
                digits,
                lane.Entries);
            return Gate.Elaborate(
                net,
                clocking,
                new GateInputs(lane, threshold, EntryBits, number, CountBounds(lane.Entries).Max));
        }
    }
}
