using SmurfGen.Core;
using SmurfGen.Core.Interpolating;

namespace SmurfGen.Tool.Rivals.Tables;

/// <summary>Searches widths, scales and entries for the smallest table that is accurate enough.</summary>
internal sealed class TableSearch(Challenge challenge, int mostAddressBits)
{
    private const int AddressesTried = 3;
    private const int Synthesised = 4;
    private const int WidestAddress = 30;
    private const int WidestResult = 15;
    private const int FewestCellPoints = 8;
    private const int FewestPoints = 16384;
    private const int Halvings = 9;

    // How much of the result's codes the function's range takes up. Above 1, its rare extremes saturate.
    private static readonly double[] Fills = [0.75, 0.875, 1, 1.125];

    public Shortlist Run()
    {
        var tables = new List<LookupTable>();
        int tried = 0, needed = 0;
        foreach (Address address in Addresses().SkipWhile(address => !MightDo(address)))
        {
            needed = address.Bits;
            if (address.Bits > mostAddressBits)
            {
                break;
            }

            tables.AddRange(Tables(address));
            if (tables.Count > 0 && ++tried == AddressesTried)
            {
                break;
            }
        }

        IEnumerable<LookupTable> best = tables.OrderBy(t => t.Columns.Sum(column => column.Cost)).Take(Synthesised);
        return tables.Count > 0 ? new Shortlist([.. best.Select(table => challenge.Finish(table.Draft(challenge)))])
            : needed == 0 ? Shortlist.None($"it needs more than {WidestAddress} address bits")
            : Shortlist.None($"it needs about {needed} address bits, and --max-address-bits is {mostAddressBits}");
    }

    /// <summary>Ever wider addresses. Each new bit goes to the input whose rounding alone does most harm.</summary>
    private IEnumerable<Address> Addresses()
    {
        var address = new Address(challenge.Inputs, []);
        double[] harm = Arrays.Of(challenge.Inputs, input => Harm(other => other == input ? 0 : null));
        while (address.Bits < WidestAddress)
        {
            int worst = Array.IndexOf(harm, harm.Max());
            address = address.With(worst);
            harm[worst] = Harm(other => other == worst ? address.InputBits[worst] : null);
            yield return address;
        }
    }

    // A cell's median can beat its middle, but not by much.
    private bool MightDo(Address address) => Harm(input => address.InputBits[input]) <= 1.15;

    /// <summary>The error, over what is allowed, of moving inputs to the middle of cells of the given widths.</summary>
    private double Harm(Func<int, int?> bitsOf)
    {
        Samples exact = challenge.Training, rounded = challenge.Sample(Array.ConvertAll(exact.Points, point => Arrays.Of(
            point.Length, i => bitsOf(i) is { } bits ? (Points.Code(point[i], bits) + 0.5) / (1 << bits) : point[i])));
        return challenge.Allowed.Select((allowed, output) =>
            exact.Values[output].Zip(rounded.Values[output], (a, b) => Math.Abs(a - b)).Average() / allowed).Max();
    }

    private IEnumerable<LookupTable> Tables(Address address)
    {
        // Mirrored pairs of points keep each cell's sample from leaning to one side.
        int perCell = Math.Max(FewestCellPoints, FewestPoints >> address.Bits);
        double[][] half = Points.Random(challenge.Inputs, perCell / 2, seed: 13);
        double[][] within = [.. half, .. half.Select(point => Array.ConvertAll(point, share => 1 - share))];
        Samples cells = challenge.Sample(
            Arrays.Of(perCell << address.Bits, i => address.PointIn(i / perCell, within[i % perCell])));
        int[] tested =
            Array.ConvertAll(challenge.Test.Points, p => address.Of([.. p.Zip(address.InputBits, Points.Code)]));

        Column[][] columns = Arrays.Of(challenge.Outputs, output =>
            Columns(output, [.. cells.Values[output].Chunk(perCell)], tested).OrderBy(c => c.Cost).Take(2).ToArray());
        return Enumerable.Range(0, columns.Min(options => options.Length))
            .Select(rank => new LookupTable(address, Array.ConvertAll(columns, options => options[rank])));
    }

    private IEnumerable<Column> Columns(int output, double[][] cells, int[] tested)
    {
        int narrowest = Math.Clamp(challenge.FewestResultBits(output) - 1, 1, WidestResult);
        int widths = 0;
        for (int bits = narrowest; bits <= WidestResult && widths < 2; bits++)
        {
            bool found = false;
            foreach (double levels in Fills.Select(fill => fill * (1 << bits)).Append((1 << bits) - 1).Distinct())
            {
                var scale = new Scale(0.5 - (((1 << bits) - 1) / 2.0 / levels), 1 / levels);
                if (Simplest(output, cells, tested, bits, scale) is { } entries)
                {
                    found = true;
                    yield return new Column(entries, bits, scale);
                }
            }

            widths += found || bits > narrowest + 3 ? 1 : 0;
        }
    }

    /// <summary>The entries at the highest price on multiplexers that keeps the error; null if none does.</summary>
    private int[]? Simplest(int output, double[][] cells, int[] tested, int bits, Scale scale)
    {
        var tree = new EntryTree(
            Array.ConvertAll(cells, cell => Array.ConvertAll(cell, v => (v - scale.Offset) / scale.Step)), bits);
        int[]? best = Try(0);
        (double low, double high) = (-8, 8);
        for (int step = 0; best is not null && step < Halvings; step++)
        {
            double exponent = (low + high) / 2;
            int[]? entries = Try(Math.Pow(2, exponent));
            (best, low, high) = entries is null ? (best, low, exponent) : (entries, exponent, high);
        }

        return best;

        int[]? Try(double price)
        {
            challenge.Cancellation.ThrowIfCancellationRequested();
            int[] entries = tree.Choose(price);
            double error = scale.MeanError(Array.ConvertAll(tested, at => entries[at]), challenge.Test.Values[output]);
            return error <= challenge.Allowed[output] ? entries : null;
        }
    }
}
