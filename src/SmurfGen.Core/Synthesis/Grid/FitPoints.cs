using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>
/// The points to which a table is fitted, anywhere within their codes so that input rounding is part of the error.
/// </summary>
/// <param name="Shares">
/// Each point as shares of the domains: typical ones, then the domain's edges, the backdrop and the exact points.
/// </param>
/// <param name="Values">The function, by output and point.</param>
/// <param name="Typical">How many lie as the inputs do, and so make up the mean.</param>
/// <param name="FirstBackdrop">
/// Where the backdrop begins: even points that count in no error, but keep the entries far from any row sensible.
/// </param>
/// <param name="FirstExact">Where the exact points begin.</param>
internal sealed record FitPoints(double[][] Shares, double[][] Values, int Typical, int FirstBackdrop, int FirstExact)
{
    // Fine enough for a 16-bit result, and coarse enough to hide last-bit differences between platforms' Math.
    private const int LevelBits = 24;

    // Of the typical points' number, this part is added on the domain's faces when the largest error matters.
    private const int FacePart = 8;

    // The backdrop has a quarter as many.
    private const int FewerBackdropBits = 2;

    // log₂ of the points for a table: about 16 an entry, within bounds, and four times as many to see the largest
    // error.
    private const int BitsPerEntry = 4;
    private const int BitsForLargestError = 2;
    private const int FewestBits = 11;
    private const int MostBits = 16;

    // A lattice of this many points in a cell, with these strides along the inputs, is symmetric and nearly
    // uncorrelated.
    private const int LatticePoints = 16;
    private static readonly int[] LatticeStrides = [1, 7, 5, 3, 11, 9];

    // Rough sensitivities are enough to choose the inputs' widths.
    private const int BitsOfFew = 9;

    public int Count => Shares.Length;

    /// <summary>A few points, for a first look at the function.</summary>
    public static FitPoints Few(Specification spec, SearchState search) => Of(spec, search, BitsOfFew);

    /// <summary>Enough points to fit a layout, times 2^moreBits, as far as a slow function allows.</summary>
    public static FitPoints For(Specification spec, SearchState search, Layout layout, int moreBits)
    {
        int bits = Math.Max(Binary.Width(layout.Entries) + BitsPerEntry, FewestBits + (spec.Inputs > 1 ? 1 : 0));
        bits = Binary.Clamp(
            bits + moreBits + (spec.Settings.LimitsLargestError ? BitsForLargestError : 0),
            FewestBits,
            MostBits);
        while (bits > FewestBits && !search.Cache.Has<FitPoints>(bits) && !search.Sampler.CanAfford(4 << bits))
        {
            bits--;
        }

        return Of(spec, search, bits);
    }

    /// <summary>
    /// Whether a layout is a plain table with so few of these points to an entry that it would follow their noise.
    /// </summary>
    private bool IsSparse(Specification spec, Layout layout) => layout is PlaneLayout { Sides: not null }
        && Typical <= LatticePoints * layout.Entries && Typical < TestPoints.CountAll(spec.Ports);

    /// <summary>
    /// For such a table, the function on one lattice in every cell, by output and cell. Null for any other, or if the
    /// function is too slow.
    /// </summary>
    public double[][][]? InCells(Specification spec, SearchState search, Layout layout)
    {
        if (!IsSparse(spec, layout)
            || !(search.Cache.Has<double[][][]>(layout) || search.Sampler.CanAfford(LatticePoints * layout.Entries)))
        {
            return null;
        }

        return search.Cache.Get(layout, () =>
        {
            double[][][] values =
                Arrays.Of(spec.Outputs, _ => Arrays.Jagged<double>(layout.Entries, LatticePoints));
            for (int point = 0; point < LatticePoints; point++)
            {
                SampleGrid grid = SampleGrid.Sample(
                    search.Sampler.Sample,
                    values.Length,
                    [.. spec.Ports.Select((port, input) => Axis(port, input, point))]);
                for (int entry = 0; entry < values.Length * layout.Entries; entry++)
                {
                    int output = Math.DivRem(entry, layout.Entries, out int cell);
                    values[output][cell][point] = grid.Values[output][cell];
                }
            }

            return values;
        });

        double[] Axis(InputPort port, int input, int point)
        {
            int stride = LatticeStrides[input];
            int bits = layout.CodeBits;
            int unread = layout.CodeBits - layout.Splits[input].TopBits;
            double share = ((((point * stride) + (stride / 2)) % LatticePoints) + 0.5) / LatticePoints;
            return Arrays.Of(1 << layout.Splits[input].TopBits, segment => port.Snap(
                new Interval(port.Cell(segment << unread, bits).Min, port.Cell(((segment + 1) << unread) - 1, bits).Max)
                    .At(share)));
        }
    }

    private static FitPoints Of(Specification spec, SearchState search, int bits) =>
        search.Cache.Get(bits, () => Draw(spec, search, bits));

    /// <summary>2^bits points, one from each box of a grid; or every input, if there are no more than that.</summary>
    private static double[][] Even(Sampler sampler, int bits, SeededRandom random) =>
        TestPoints.CountAll(sampler.Ports) <= 1 << bits
            ? TestPoints.AllShares(sampler.Ports)
            : Arrays.Of(1 << bits, box => Arrays.Of(sampler.Inputs, input =>
            {
                int side = 1 << ((bits + input) / sampler.Inputs);
                box = Math.DivRem(box, side, out int place);
                return sampler.Ports[input].Draw((place + random.NextShare()) / side);
            }));

    private static FitPoints Draw(Specification spec, SearchState search, int bits)
    {
        Sampler sampler = search.Sampler;
        var random = new SeededRandom(100UL + (ulong)bits);
        bool limitsLargest = spec.Settings.LimitsLargestError;
        double[][] typical =
            sampler.Spread is null ? Even(sampler, bits, random) : sampler.Snap(sampler.Spread.Draw(1 << bits, random));
        double[][] edges;
        if (sampler.Spread is not null)
        {
            edges = sampler.Snap(limitsLargest ? sampler.Spread.Outposts : []);
        }
        else
        {
            // A largest error is often on a face of the domain, where some inputs are at an end.
            int onFaces = limitsLargest && sampler.Inputs > 1 ? typical.Length / FacePart : 0;
            edges = [.. Corners.Of(sampler.Inputs), .. Arrays.Of(onFaces, _ => OnAFace())];
        }

        double[] OnAFace() => Array.ConvertAll(
            typical[random.Next(typical.Length)], share => random.Next(2) == 0 ? random.Next(2) : share);

        double[][] backdrop = sampler.Spread is null ? [] : Even(sampler, bits - FewerBackdropBits, random);
        double[][] shares = [.. typical, .. edges, .. backdrop, .. spec.ExactPoints.Select(point => point.Shares)];
        var samples = new FitPoints(
            shares,
            Arrays.Jagged<double>(sampler.Outputs, shares.Length),
            typical.Length,
            typical.Length + edges.Length,
            shares.Length - spec.ExactPoints.Count);
        SampleLevels[] quantisers = [.. spec.Ranges.Select(range => new SampleLevels(range, LevelBits))];
        for (int point = 0; point < shares.Length; point++)
        {
            double[] values = sampler.Sample(shares[point]);
            for (int output = 0; output < values.Length; output++)
            {
                samples.Values[output][point] = point >= samples.FirstExact
                    ? spec.ExactPoints[point - samples.FirstExact].Results[output]
                        * spec.Settings.FormatOf(output)!.Step
                    : spec.Ranges[output].Width == 0 ? spec.Ranges[output].Min
                    : quantisers[output].ToValue(quantisers[output].Round(values[output]));
            }
        }

        return samples;
    }
}
