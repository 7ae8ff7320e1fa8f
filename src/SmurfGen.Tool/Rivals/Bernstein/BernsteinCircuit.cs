using System.Numerics;
using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Tool.Rivals.Bernstein;

/// <summary>The sizes of a Bernstein circuit.</summary>
/// <param name="Degrees">The θ-gates on each input, whose ones are added up to select a coefficient.</param>
/// <param name="SourceBits">The width of the only number source.</param>
/// <param name="InputBits">The width of an input code.</param>
/// <param name="Gate">The kind of output gate.</param>
/// <param name="ThresholdBits">The width of a coefficient.</param>
internal sealed record BernsteinShape(
    EquatableArray<int> Degrees, int SourceBits, int InputBits, Gate Gate, int ThresholdBits)
{
    public int Clocks => 1 << SourceBits;

    public int Coefficients => Degrees.Aggregate(1, (product, degree) => product * (degree + 1));

    /// <summary>Roughly the area in µm² of 0.18 µm cells; enough to rank shapes for synthesis.</summary>
    public double Cost(int outputs) =>
        (170 * SourceBits) + (Degrees.Sum() * 55 * InputBits) + (110 * Degrees.Sum(degree => Math.Max(degree - 1, 0)))
        + (outputs * ((200 * SourceBits) + (ThresholdBits * ((Gate.Compares ? 55 : 260) + (7 * Coefficients)))));
}

/// <summary>
/// Qian and Riedel's reconfigurable stochastic circuit, with the economies of a SMURF: one source register that every
/// gate reads through its own wiring, and one output gate. It has no chains, so the order of the source's values does
/// not matter.
/// </summary>
internal sealed class BernsteinCircuit
{
    private readonly (int Input, short Stride, short[] Numbers)[] gates;
    private readonly int[] gateNumbers;

    /// <param name="shape">The sizes.</param>
    /// <param name="wirings">Each input's gates in turn, and last the output gate.</param>
    public BernsteinCircuit(BernsteinShape shape, Wiring[] wirings)
    {
        Shape = shape;
        Wirings = wirings;
        int[] sources = [.. Enumerable.Range(0, shape.Clocks)];
        gateNumbers = wirings[^1].Read(sources);
        gates =
        [
            .. shape.Degrees.SelectMany((degree, input) => Enumerable.Repeat(input, degree)).Select((input, gate) => (
                input,
                (short)shape.Degrees.Take(input).Aggregate(1, (stride, degree) => stride * (degree + 1)),
                Array.ConvertAll(wirings[gate].Read(sources), number => (short)number))),
        ];
    }

    public BernsteinShape Shape { get; }

    public Wiring[] Wirings { get; }

    /// <summary>Which coefficient is selected on each clock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Select(int[] codes, Span<short> selected)
    {
        selected.Clear();
        foreach ((int input, short stride, short[] numbers) in gates)
        {
            Vector<short> code = new((short)codes[input]);
            Vector<short> step = new(stride);
            int clock = 0;
            for (; clock + Vector<short>.Count <= selected.Length; clock += Vector<short>.Count)
            {
                Vector<short> ones = Vector.LessThan(new Vector<short>(numbers, clock), code);
                (new Vector<short>(selected[clock..]) + (ones & step)).CopyTo(selected[clock..]);
            }

            for (; clock < selected.Length; clock++)
            {
                selected[clock] += numbers[clock] < codes[input] ? stride : (short)0;
            }
        }
    }

    /// <summary>The output gate's ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Count(ReadOnlySpan<short> selected, int[] thresholds)
    {
        bool theta = Shape.Gate.Compares;
        int total = Shape.Gate.Start(Shape.ThresholdBits);
        for (int clock = 0; clock < selected.Length; clock++)
        {
            int threshold = thresholds[selected[clock]];
            total += theta ? (gateNumbers[clock] - threshold) >>> 31 : threshold;
        }

        return total >> Shape.Gate.DroppedBits(Shape.ThresholdBits);
    }

    public int[] Evaluate(int[] codes, int[][] thresholds)
    {
        short[] selected = new short[Shape.Clocks];
        Select(codes, selected);
        return Array.ConvertAll(thresholds, table => Count(selected, table));
    }
}
