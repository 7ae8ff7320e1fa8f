using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>
/// The errors of one output's table on the samples, and a price for them, which follow each change to an entry. The
/// price has a part for the mean, and a part for whatever is beyond a knee near the limit on the largest error.
/// </summary>
internal sealed class TableErrors
{
    // The price of the largest error is charged from this share of its tolerance on, so that a sample is pushed back
    // before it crosses.
    private const double KneeShare = 0.97;

    // Where the largest error has no tolerance, the knee is at this many times the mean's. So no corner of the domain
    // is given up for a few gates.
    private const double KneeInMeans = 4;

    // An exact point counts as this share of all the samples.
    private const double ExactShare = 0.25;

    // A sample of the backdrop counts as this share of a typical one.
    private const double BackdropShare = 0.125;

    // Reweighting for the mean treats errors below this share of it alike. For the largest error it attends to the
    // samples beyond this share of the knee.
    private const double LeastWeighedError = 0.2;
    private const double NearKnee = 0.8;

    // A refitted scale that differs by more than this factor comes from counts that hardly vary, and is ignored.
    private const double MostRescaling = 2;

    private readonly Layout layout;
    private readonly Influence influence;
    private readonly FitPoints samples;
    private readonly WorkCounter work;
    private readonly double[] values;
    private readonly int[] entries;
    private readonly Sample[] states;
    private readonly int[] changes;

    // The counts at which the result saturates.
    private readonly double lowest = double.MinValue;
    private readonly double highest = double.MaxValue;

    // A count stands for offset + count × step.
    private double offset;

    public TableErrors(TableFit fit, int output, int[] entries, TableScale scale, Interval? reach, WorkCounter work)
    {
        this.entries = entries;
        this.work = work;
        layout = fit.Layout;
        influence = fit.Influence;
        samples = fit.Samples;
        values = samples.Values[output];
        Port = scale.Port;
        offset = Port.Decode(Port.Origin);
        Step = scale.Step;
        DroppedBits = layout.DroppedBits + Math.Max(-Port.Shift, 0);
        if (reach is { } range)
        {
            lowest = InCounts(range.Min);
            highest = InCounts(range.Max);
        }

        changes = new int[influence.Samples.Max(ofEntry => ofEntry.Length)];
        int start = fit.FirstTotal;
        states = Arrays.Of(samples.Count, sample => new Sample { Total = start + (influence.Starts?[sample] ?? 0) });
        for (int entry = 0; entry < entries.Length; entry++)
        {
            Apply(entry, 0, entries[entry]);
        }
    }

    /// <summary>The errors that the samples may show, in the function's units.</summary>
    public Errors Allowed { get; set; }

    /// <summary>The errors that they showed when they were last measured.</summary>
    public Errors Errors { get; private set; }

    /// <summary>Whether every exact point was then met.</summary>
    public bool IsExact { get; private set; }

    public double ErrorRatio =>
        Math.Max(Figures.Ratio(Errors.Mean, Allowed.Mean), Figures.Ratio(Errors.Max, Allowed.Max));

    public bool Meets => ErrorRatio <= 1 && IsExact;

    /// <summary>The price of an error of one count at a typical sample. It applies from the next measurement.</summary>
    public double MeanPrice { get; set; } = 1;

    /// <summary>The same for the part of an error that is beyond the knee.</summary>
    public double MaxPrice { get; set; } = 1;

    /// <summary>What the backdrop's price is a share of.</summary>
    public double BasePrice { get; set; } = 1;

    /// <summary>The visits to a sample so far.</summary>
    public long Visits { get; private set; }

    /// <summary>The value of one count.</summary>
    public double Step { get; private set; }

    /// <summary>The low bits of a total that are not in the count.</summary>
    public int DroppedBits { get; }

    public ResultPort Port { get; private set; }

    public Output Output => new([.. entries], Port);

    public double InCounts(double value) => (value - offset) / Step;

    /// <summary>The counts that the samples of an entry should have.</summary>
    public IEnumerable<double> GoalsOf(int entry) => influence.Samples[entry].Select(sample => states[sample].Goal);

    public void Spend(long visits)
    {
        Visits += visits;
        work.SpendVisits(visits);
    }

    /// <summary>What a change to one entry would add to the price.</summary>
    [MethodImpl(Hot.Loop)]
    public double CostOf(int entry, int value)
    {
        int[] affected = influence.Samples[entry];
        layout.Changes(entry, entries[entry], value, influence, changes);
        double cost = 0;
        for (int index = 0; index < affected.Length; index++)
        {
            ref Sample sample = ref states[affected[index]];
            cost += sample.Price(Math.Abs(Count(sample.Total + changes[index]) - sample.Goal)) - sample.Paid;
        }

        Spend(affected.Length);
        return cost;
    }

    public void Set(int entry, int value)
    {
        if (value != entries[entry])
        {
            Apply(entry, entries[entry], value);
            entries[entry] = value;
        }
    }

    /// <summary>Takes on a whole table and its port, and measures them.</summary>
    public void Restore(Output output)
    {
        for (int entry = 0; entry < entries.Length; entry++)
        {
            Set(entry, output.Entries[entry]);
        }

        Port = output.Port;
        if (Port.Format is null)
        {
            offset = Port.Offset;
            Step = Port.Step;
        }

        Measure();
    }

    /// <summary>
    /// Measures the errors, and brings every sample up to date with the scale and the prices. Returns the whole price,
    /// on errors in the function's units.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public double Measure()
    {
        double knee = (double.IsInfinity(Allowed.Max) ? KneeInMeans * Allowed.Mean : KneeShare * Allowed.Max) / Step;
        Totals typical = Measure(0, samples.Typical, MeanPrice, knee, MaxPrice);
        Totals edges = Measure(samples.Typical, samples.FirstBackdrop, 0, knee, MaxPrice);
        Totals backdrop = Measure(samples.FirstBackdrop, samples.FirstExact, BackdropShare * BasePrice, 0, 0);
        Totals exact = Measure(samples.FirstExact, samples.Count, 0, 0, MaxPrice * ExactShare * samples.Typical);
        double largest = Math.Max(typical.Largest, Math.Max(edges.Largest, exact.Largest));
        Errors = new Errors(typical.Sum / samples.Typical * Step, largest * Step);
        IsExact = exact.Largest < 1e-6;
        Spend(states.Length);
        return (typical.Paid + edges.Paid + backdrop.Paid + exact.Paid) * Step;
    }

    /// <summary>
    /// Measures, and moves a free scale by one step of reweighted least squares if that lowers the price.
    /// </summary>
    public void Rescale()
    {
        double before = Measure();
        double leastError = LeastWeighedError * Errors.Mean / Step;
        if (Port.Format is not null || leastError == 0)
        {
            return;
        }

        (double intercept, double slope) = FitLine(leastError);
        if (slope is not (> 1 / MostRescaling and < MostRescaling))
        {
            return;
        }

        double oldOffset = offset;
        double oldStep = Step;
        offset += Step * intercept;
        Step *= slope;
        if (Measure() >= before)
        {
            offset = oldOffset;
            Step = oldStep;
            Measure();
        }

        Port = new ScaledResult(offset, Step);
    }

    /// <summary>The weighted least-squares line from the counts to their goals.</summary>
    [MethodImpl(Hot.Loop)]
    private (double Intercept, double Slope) FitLine(double leastError)
    {
        double weights = 0;
        double x = 0;
        double y = 0;
        double xx = 0;
        double xy = 0;
        foreach (ref Sample sample in states.AsSpan())
        {
            double count = sample.Total >> DroppedBits;
            double error = Math.Abs(count - sample.Goal);
            double price = sample.MeanPrice + (error > NearKnee * sample.Knee ? sample.MaxPrice : 0);
            double weight = price / (error > leastError ? error : leastError);
            weights += weight;
            x += weight * count;
            y += weight * sample.Goal;
            xx += weight * count * count;
            xy += weight * count * sample.Goal;
        }

        double slope = ((weights * xy) - (x * y)) / ((weights * xx) - (x * x));
        return ((y - (slope * x)) / weights, slope);
    }

    [MethodImpl(Hot.Loop)]
    private Totals Measure(int first, int end, double meanPrice, double knee, double maxPrice)
    {
        double perStep = 1 / Step;
        double sum = 0;
        double largest = 0;
        double paid = 0;
        for (int index = first; index < end; index++)
        {
            ref Sample sample = ref states[index];
            sample.Goal = (values[index] - offset) * perStep;
            sample.MeanPrice = meanPrice;
            sample.Knee = knee;
            sample.MaxPrice = maxPrice;
            double error = Math.Abs(Count(sample.Total) - sample.Goal);
            sample.Paid = sample.Price(error);
            paid += sample.Paid;
            sum += error;
            if (error > largest)
            {
                largest = error;
            }
        }

        return new Totals(sum, largest, paid);
    }

    [MethodImpl(Hot.Loop)]
    private void Apply(int entry, int from, int to)
    {
        int[] affected = influence.Samples[entry];
        layout.Changes(entry, from, to, influence, changes);
        for (int index = 0; index < affected.Length; index++)
        {
            ref Sample sample = ref states[affected[index]];
            sample.Total += changes[index];
            sample.Paid = sample.Price(Math.Abs(Count(sample.Total) - sample.Goal));
        }

        Spend(affected.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Count(int total)
    {
        double count = total >> DroppedBits;
        return count > highest ? highest : count < lowest ? lowest : count;
    }

    /// <summary>Of the errors of some samples, in counts.</summary>
    private readonly record struct Totals(double Sum, double Largest, double Paid);

    /// <summary>One sample. Its goal and its knee are in counts.</summary>
    private struct Sample
    {
        public int Total;
        public double Goal;
        public double Knee;
        public double MeanPrice;
        public double MaxPrice;
        public double Paid;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Price(double error) =>
            (MeanPrice * error) + (error > Knee ? MaxPrice * (error - Knee) : 0);
    }
}
