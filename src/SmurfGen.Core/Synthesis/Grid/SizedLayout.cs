using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>A layout, and the width of its entries.</summary>
internal sealed record SizedLayout(Layout Layout, int Bits)
{
    public int Start(Specification spec) => Layout.Start(Bits, spec.Settings.OutputFormats.Count > 0);

    /// <summary>An output whose range is small beside its tolerance needs fewer bits than the others.</summary>
    public int BitsOf(Specification spec, int output)
    {
        double[] needs = Arrays.Of(spec.Outputs, o =>
            Figures.Ratio(spec.Ranges[o].Width, spec.TypicalError(o)));
        int spare =
            needs[output] > 0 ? Binary.Log2((int)Math.Min(needs.Max() / needs[output], 1 << Limits.MaxEntryBits)) : 0;
        return spec.Settings.ThresholdBits ?? Math.Max(Bits - spare, 1);
    }

    public TableScale ScaleOf(Specification spec, int output, Interval extent) => TableScale.Covering(
        Layout,
        spec.Ranges[output].Width > 0 ? extent : spec.Ranges[output],
        BitsOf(spec, output),
        Start(spec),
        spec.Settings.FormatOf(output),
        spec.Settings.Wraps);

    public Circuit Circuit(Specification spec, IEnumerable<Output> outputs) =>
        Circuits.Circuit.Of(new FittedBlock(spec.Ports, Layout.Datapath(Bits, Start(spec)), [.. outputs])
            .Within(spec.Settings.RangeOf));
}
