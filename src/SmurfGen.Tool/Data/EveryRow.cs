using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Tool.Data;

/// <summary>One result's largest error, and the row that has it.</summary>
internal sealed record WorstRow(double Error, HeldRow Row);

/// <summary>All the rows in the domain, which the largest error and the span of each result cover.</summary>
/// <param name="table">The table.</param>
/// <param name="rows">Indices into its columns, in order.</param>
/// <param name="limits">What its results are saturated to.</param>
internal sealed class EveryRow(Measurements table, int[] rows, Interval limits)
{
    private const int RowsAtOnce = 1 << 15;

    private readonly Interval[] measured =
        [.. table.Results.Select(column => Interval.Spanning(rows.Select(row => column.Values[row])))];

    public int Count => rows.Length;

    public Interval Limits => limits;

    public Interval[] Spans => Array.ConvertAll(measured, span => limits.Within(span));

    public bool Saturates => !Spans.SequenceEqual(measured);

    public HeldRow At(int row) => new(
        table.Rows[row],
        [.. table.Inputs.Select(column => column.Values[row])],
        [.. table.Results.Select(column => limits.Clamp(column.Values[row]))],
        new double[table.Results.Count]);

    public WorstRow[] Worst(Circuit circuit, CancellationToken cancellation) => Worst(
        part =>
        {
            int[][] raws =
            [
                .. circuit.Inputs.Zip(table.Inputs, (input, column) => Array.ConvertAll(
                    part, row => input.RawOf(input.Domain.ShareOf(input.Domain.Clamp(column.Values[row]))))),
            ];
            return [.. circuit.NewModel()(raws, part.Length)
                .Zip(circuit.Results, (ofPort, port) => Array.ConvertAll(ofPort, raw => port.Decode(raw)))];
        },
        cancellation);

    public WorstRow[] Worst(Func<double[], double[]> fit, CancellationToken cancellation) => Worst(
        part => Arrays.Transpose(
            Array.ConvertAll(part, row => fit([.. table.Inputs.Select(column => column.Values[row])]))),
        cancellation);

    private WorstRow[] Worst(Func<int[], double[][]> results, CancellationToken cancellation)
    {
        int[][] parts = [.. rows.Chunk(RowsAtOnce)];
        var worst = new WorstRow[parts.Length][];
        Parallel.For(0, parts.Length, new() { CancellationToken = cancellation }, part => worst[part] =
        [
            .. results(parts[part]).Zip(table.Results, (values, column) =>
            {
                double[] errors =
                    [.. parts[part].Select((row, i) => Math.Abs(values[i] - limits.Clamp(column.Values[row])))];
                int largest = Arrays.Largest(errors, 1)[0];
                return new WorstRow(errors[largest], At(parts[part][largest]));
            }),
        ]);
        return [.. Arrays.Transpose(worst).Select(ofResult => ofResult.MaxBy(one => one.Error)!)
            .Select(row => row with { Error = Figures.RoundUp(row.Error) })];
    }
}
