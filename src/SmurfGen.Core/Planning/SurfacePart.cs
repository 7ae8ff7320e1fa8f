using SmurfGen.Core.Circuits;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Tracing;

namespace SmurfGen.Core.Planning;

/// <summary>One argument of a surface: its format, its raw numbers and what they stand for.</summary>
internal sealed record Axis(FixedFormat Format, Interval Raws, Lattice Ruler);

/// <summary>A function of a few values that is fitted whole, by the search that a circuit of one block gets.</summary>
internal sealed record SurfacePart(Node Node, EquatableArray<Axis> Axes, Scale Scale, Room Room) : Part(Scale)
{
    // In µm², for each tolerance that the result spans: from fits of two inputs. Each further input multiplies that.
    private const double AreaPerLevel = 250, SerialShare = 0.6, GrowthPerInput = 4;

    private double Tolerance => Room.Above(0.5);

    public override Fit Sketch(Fitter fitter)
    {
        double levels = Math.Max(Node.Range.Width / Scale.Step / (2 * Tolerance), 1);
        double area = AreaPerLevel * levels * (IsSerial ? SerialShare : 1) * Math.Pow(GrowthPerInput, Axes.Count - 2);
        int clocks = fitter.IsStochastic ? Limits.MinUnaryClocks : IsSerial ? Limits.DefaultBinaryClocks : 0;
        var sketch = new Sketch([.. Axes.Select(axis => new Link(0, axis.Format))], Scale.Format, clocks, area, raws =>
        {
            double stray = (Tolerance - 0.5) * Planning.Sketch.Stray(raws);
            return (int)Scale.Reach.Clamp(Math.Round(Raw(Array.ConvertAll(raws, raw => (double)raw)) + stray));
        });
        return new Fit(sketch, Scale.Reach, new Interval(-Tolerance, Tolerance));
    }

    public override Fit? Search(Fitter fitter, int mostClocks, double effort)
    {
        Settings settings = SettingsFor(fitter, Axes.Select(axis => axis.Format), mostClocks);
        settings = fitter.Job.Settings.LimitsLargestError
            ? settings with { TargetMaxError = new(Tolerance * Scale.Format.Step) }
            : settings with { TargetMeanError = new(Tolerance * Scale.Format.Step / LargestPerMean) };
        settings = settings with { OutputRange = Scale.Format.Step * Scale.Reach };
        if (Best(fitter, settings, Raw, effort) is not var (block, accuracy))
        {
            return null;
        }

        double error = accuracy.MaxError / Scale.Format.Step;
        return new Fit(block, Scale.Reach, new Interval(-error, error));
    }

    // Where the function has no value, it is never asked for one.
    private double Raw(double[] raws)
    {
        double[] x = Arrays.Of(raws.Length, i =>
            Node.Operands[i].Range.Clamp(Axes[i].Ruler.Anchor + (Axes[i].Ruler.Step * Axes[i].Raws.Clamp(raws[i]))));
        double value = Node.Apply(x);
        return Scale.Reach.Clamp(
            ((double.IsNaN(value) ? Node.Range.At(0.5) : Node.Range.Clamp(value)) - Scale.Offset) / Scale.Step);
    }
}
