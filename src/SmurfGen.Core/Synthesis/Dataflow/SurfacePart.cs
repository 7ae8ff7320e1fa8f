using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>One argument of a surface: its format, its raw numbers and what they stand for.</summary>
internal sealed record Axis(FixedFormat Format, Interval Raws, Lattice Lattice);

/// <summary>A function of a few values that is fitted whole, by the search that a circuit of one block gets.</summary>
internal sealed record SurfacePart(Node Node, EquatableArray<Axis> Axes, PartScale Scale, Allowance Allowance)
    : Part(Scale)
{
    // A surface of several clocks takes about this share of the area, and each input beyond two multiplies that.
    private const double SerialShare = 0.6;
    private const double GrowthPerInput = 4;

    private double Tolerance => Allowance.Above(0.5);

    public override PartFit NewSurrogate(PartFitter fitter)
    {
        double levels = Math.Max(Node.Range.Width / Scale.Step / (2 * Tolerance), 1);
        double area = fitter.Spec.Target.Fits.PerSurfaceLevel * levels * (IsSerial ? SerialShare : 1)
            * Math.Pow(GrowthPerInput, Axes.Count - 2);
        int clocks = ClocksOfSurrogate(fitter, Limits.DefaultBinaryClocks);
        EquatableArray<Link> arguments = [.. Axes.Select(axis => new Link(0, axis.Format))];
        var surrogate = new Surrogate(arguments, Scale.Format, clocks, area, Result);
        return new PartFit(surrogate, Scale.Reach, new Interval(-Tolerance, Tolerance));

        int Result(int[] raws)
        {
            double stray = (Tolerance - 0.5) * Surrogate.Jitter(raws);
            return (int)Scale.Reach.Clamp(Math.Round(Raw(Array.ConvertAll(raws, raw => (double)raw)) + stray));
        }
    }

    public override PartFit? Search(PartFitter fitter, int mostClocks, double effort)
    {
        double largest = Tolerance * Scale.Format.Step;
        bool limitsLargest = fitter.Spec.Settings.LimitsLargestError;
        Settings settings = fitter.SettingsFor(Axes.Select(axis => axis.Format), Scale.Format, mostClocks) with
        {
            TargetMaxError = limitsLargest ? new Tolerance(largest) : null,
            TargetMeanError = limitsLargest ? null : new Tolerance(largest / ErrorEnvelope.LargestPerMean),
            OutputRange = Scale.Format.Step * Scale.Reach,
        };
        if (fitter.FitBlock(settings, Raw, effort) is not var (block, accuracy))
        {
            return null;
        }

        double error = accuracy.MaxError / Scale.Format.Step;
        return new PartFit(block, Scale.Reach, new Interval(-error, error));
    }

    // Where the function has no value, it is never asked for one.
    private double Raw(double[] raws)
    {
        double[] x = Arrays.Of(raws.Length, i =>
            Node.Operands[i].Range.Clamp(
                Axes[i].Lattice.Anchor + (Axes[i].Lattice.Step * Axes[i].Raws.Clamp(raws[i]))));
        double value = Node.Apply(x);
        return Scale.Reach.Clamp(
            ((double.IsNaN(value) ? Node.Range.At(0.5) : Node.Range.Clamp(value)) - Scale.Offset) / Scale.Step);
    }
}
