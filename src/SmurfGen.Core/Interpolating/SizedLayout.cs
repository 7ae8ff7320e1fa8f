using SmurfGen.Core.Circuits;

namespace SmurfGen.Core.Interpolating;

/// <summary>A layout, and the width of its entries.</summary>
internal sealed record SizedLayout(Layout Layout, int Bits)
{
    public int Start(Job job) => Layout.Start(Bits, job.Settings.OutputFormats.Count > 0);

    /// <summary>An output whose range is small beside its tolerance needs fewer bits than the others.</summary>
    public int BitsOf(Job job, int output)
    {
        double[] needs = Arrays.Of(job.Ranges.Length, o =>
            Figures.Ratio(job.Ranges[o].Width, job.TypicalError(o)));
        int spare =
            needs[output] > 0 ? Binary.Log2((int)Math.Min(needs.Max() / needs[output], 1 << Limits.MaxEntryBits)) : 0;
        return job.Settings.ThresholdBits ?? Math.Max(Bits - spare, 1);
    }

    public TableScale ScaleOf(Job job, int output, Interval extent) => TableScale.Covering(
        Layout,
        job.Ranges[output].Width > 0 ? extent : job.Ranges[output],
        BitsOf(job, output),
        Start(job),
        job.Settings.FormatOf(output),
        job.Settings.Wraps);

    public Circuit Circuit(Job job, IEnumerable<Output> outputs) =>
        Circuits.Circuit.Of(new FittedBlock(job.Sampler.Ports, Layout.Datapath(Bits, Start(job)), [.. outputs])
            .Within(job.Settings.OutputRange));
}
