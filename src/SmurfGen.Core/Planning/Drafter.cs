using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Tracing;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Planning;

/// <summary>A plan with every choice made.</summary>
/// <param name="Circuit">Its circuit, which may have sketches for fitted blocks.</param>
/// <param name="Estimates">The analysis of its error.</param>
/// <param name="Results">The last step of that for each result.</param>
/// <param name="Dials">The choices that it needed.</param>
/// <param name="BlockOf">The place in the circuit of the block that gave a link while it was drafted.</param>
internal sealed record Draft(
    Circuit Circuit, Estimates Estimates, Estimate[] Results, IReadOnlyList<Dial> Dials, Func<Link, int?> BlockOf);

/// <summary>Makes one draft: blocks for each node of a plan, and beside them the analysis of their error.</summary>
internal sealed class Drafter
{
    private readonly Dictionary<Node, Amount> lowered = [];
    private readonly Dictionary<Node, Amount> inSeries = [];
    private readonly Dictionary<Node, Node[]> series = [];
    private readonly Fittings fittings;
    private readonly Operators operators;
    private Ending? ending;

    /// <param name="plan">The plan.</param>
    /// <param name="choices">Its precision and timing.</param>
    /// <param name="fitter">The source of its fitted blocks.</param>
    /// <param name="effort">The share of a whole search that each of those gets; 0 for sketches.</param>
    /// <param name="spareClocks">The clocks that one may take beyond its sketch's.</param>
    public Drafter(Plan plan, Choices choices, Fitter fitter, double effort, int spareClocks)
    {
        (Plan, Panel, Fitter, Effort, SpareClocks) = (plan, new Panel(choices), fitter, effort, spareClocks);
        // Ports without a format are all equally wide.
        int bits = Job.Sampler.Ports.All(port => port.Format is not null)
            ? 0
            : Panel.Get(new Spot(plan.Inputs[0], Spot.Ports), Trait.Bits, 2, FixedFormat.MaxBits, Panel.Level);
        Inputs =
            [.. Job.Sampler.Ports.Select(port => new CircuitInput(port, port.Format is null ? bits : port.UsefulBits))];
        Blocks = new BlockList(Inputs);
        Rounder = new Rounder(Blocks, Estimates, Panel, plan.IsSound);
        (fittings, operators) = (new Fittings(this), new Operators(this));
    }

    public Plan Plan { get; }

    public Panel Panel { get; }

    public Fitter Fitter { get; }

    public double Effort { get; }

    public int SpareClocks { get; }

    public BlockList Blocks { get; }

    public Estimates Estimates { get; } = new();

    public Rounder Rounder { get; }

    private CircuitInput[] Inputs { get; }

    private Job Job => Fitter.Job;

    /// <exception cref="Obstacle">Some block cannot be built with these choices.</exception>
    public Draft Run()
    {
        foreach (Node[] terms in Plan.Nodes.Where(node => node.Kind == NodeKind.Sum).SelectMany(fittings.SeriesIn))
        {
            Array.ForEach(terms.Any(series.ContainsKey) ? [] : terms, term => series[term] = terms);
        }

        Settled[] results = Arrays.Of(Plan.Results.Length, Result);
        var count = FixedFormat.Unsigned(results.Where((_, output) => Job.Settings.FormatOf(output) is null)
            .Select(own => BlockList.WidthOf(own.Tap.Raws)).DefaultIfEmpty().Max());
        (Circuit circuit, Func<Link, int?> blockOf) =
            Blocks.Build([.. results.Select((own, output) => PortOf(own, output, count))]);
        return new Draft(circuit, Estimates, [.. results.Select(result => result.Estimate)], Panel.Dials, blockOf);
    }

    /// <summary>A node's values at the exact points.</summary>
    public EquatableArray<double> ExactValues(Node node) => Fitter.Once<EquatableArray<double>>((Plan, node), () =>
    [
        .. Job.ExactPoints.Select(point => new Region([node], Plan.Inputs).At([.. Job.Sampler.Locate(point.Shares)])),
    ]);

    /// <summary>A node's exact operation on what the hardware has for its operands.</summary>
    public Estimate Exact(Node node, params Amount[] operands) =>
        Estimates.Add(new Estimate(node, Array.ConvertAll(operands, operand => operand.Estimate)));

    /// <summary>
    /// What the hardware has for a node, given the factor that its value will meet on the way to a result.
    /// </summary>
    public Amount Lower(Node node, double gain)
    {
        if (!lowered.TryGetValue(node, out Amount? amount))
        {
            amount = LowerAnew(node, gain);

            // What several blocks read is added up once.
            bool isDear = amount.Form.Terms.Length > 1 && Plan.IsShared(node);
            lowered[node] = amount = isDear ? Rounder.Settle(amount, new Spot(node, Spot.Shared), 0, gain) : amount;
        }

        return amount;
    }

    private Amount LowerAnew(Node node, double gain)
    {
        Blocks.Working = node;
        return node.Kind switch
        {
            NodeKind.Input => Input(node),
            NodeKind.Sum => Sum(node, gain),
            NodeKind.Opaque when series.TryGetValue(node, out Node[]? terms) => Series(terms, gain),
            NodeKind.Opaque => fittings.Of(node, gain, ending?.Node == node ? ending : null),
            _ => operators.Of(node, gain),
        };
    }

    private Amount Input(Node node)
    {
        (Tap tap, CircuitInput input) = (Blocks.Input((int)node.Constant), Inputs[(int)node.Constant]);
        double step = input.Format?.Step ?? input.Domain.Width / input.MaxCode;
        return input.Format is not null ? new Amount(Form.Of(tap, step), Exact(node)) : new Amount(
            Form.Of(tap, step, input.Domain.Min),
            Rounder.Noisy(Exact(node), new Noise(new Interval(-step / 2, step / 2)), input.Domain, tap, default));
    }

    private Amount Sum(Node node, double gain)
    {
        Amount[] x = [.. node.Operands.Zip(node.Weights, (term, weight) => Lower(term, gain * weight))];
        foreach (Node[] terms in node.Operands.Where(series.ContainsKey).Select(term => series[term]).Distinct())
        {
            // Other sums may read a series' last term, but only its own has them all.
            foreach (Node term in terms.All(node.Operands.Contains) ? terms : [])
            {
                x[Array.IndexOf(node.Operands, term)] = inSeries[term];
            }
        }

        return new Amount(
            x.Zip(node.Weights, (term, weight) => weight * term.Form)
                .Aggregate(Form.Of(node.Constant), (a, b) => a + b),
            Exact(node, x),
            x.Zip(node.Weights, (term, weight) => weight * term.Bias).Sum());
    }

    private Amount Series(Node[] terms, double gain)
    {
        (Amount[] all, Amount last) = fittings.Series(terms, gain);
        for (int index = 0; index < terms.Length; index++)
        {
            (inSeries[terms[index]], lowered[terms[index]]) = (all[index], last);
        }

        return last;
    }

    /// <summary>
    /// Rounds a result once, and saturates it once: at its own clamps, its range and its format together.
    /// </summary>
    private Settled Result(int output)
    {
        (Node core, Interval limits, var clamps) =
            (Plan.Results[output], Job.Settings.OutputRange ?? Interval.Everything, new Stack<Node>());
        for (; Clamps.Of(core) is var (inner, own); core = inner)
        {
            clamps.Push(core);
            limits = limits.Within(own);
        }

        (FixedFormat? format, var spot) =
            (Job.Settings.FormatOf(output), new Spot(Plan.Results[output], Spot.Result - output));
        core = Job.Settings.Wraps && core.Kind == NodeKind.Wrap && core.Range.Width + 1 == 1 << format!.IntegerBits
            ? core.Operands[0]
            : core;
        Ruler? ruler = format is null ? null : new Ruler(format.Step, 0)
        {
            Format = format,
            Limits = Job.Settings.Wraps && clamps.Count == 0 ? Interval.Everything
                : BlockList.RawsOf(format).Within(Lattice.Whole.Within(1 / format.Step * limits)),
        };
        Amount amount = Core(core, output, ruler);
        foreach (Node clamp in clamps)
        {
            Amount[] x = Array.ConvertAll(clamp.Operands, own => own.IsConstant ? Lower(own, 1) : amount);
            amount = amount with { Estimate = Exact(clamp, x) };
        }

        return Rounder.Fix(amount, spot, ruler ?? FreeRuler(amount, spot, limits));
    }

    /// <summary>A port is driven by a block. Those without a format are plain counts, all equally wide.</summary>
    private CircuitResult PortOf(Settled result, int output, FixedFormat count)
    {
        bool hasFormat = Job.Settings.FormatOf(output) is not null;
        Link link = (hasFormat ? result.Tap : Blocks.As(result.Tap, count)).Link;
        link = link.Index < Inputs.Length ? Blocks.AddAll(Piece.Saturate.Of(link.Format, link))[0] : link;
        return hasFormat
            ? new CircuitResult(link) { Wraps = Job.Settings.Wraps }
            : new CircuitResult(link, result.Offset, result.Step);
    }

    /// <summary>
    /// A fitted block gives the result's own format where it can, and a rounding is left to the last block.
    /// </summary>
    private Amount Core(Node core, int output, Ruler? ruler)
    {
        bool rounds = core.Kind == NodeKind.Round && ruler?.Step == 1 && !Plan.IsShared(core);
        Node last = rounds ? core.Operands[0] : core;
        if (ruler is { Format: { } format } && !Job.Settings.Wraps && !Plan.IsShared(last))
        {
            // The method's own rounding is up to half a code, but both results are whole.
            double most = (Job.LargestAllowed(output) - Plan.DriftOf(output)) / format.Step;
            most = rounds ? Math.Floor(most) + 0.5 - Math.Sqrt(Lattice.Hair) : most * (1 - Lattice.Hair);
            double tolerance = Math.Min(most, Part.LargestPerMean * Job.MeanTolerances[output] / format.Step);
            ending = new Ending(last, new Scale(format, format.Step, 0, ruler.Limits), tolerance);
        }

        Amount amount = Lower(last, 1);
        return rounds ? amount with { Estimate = Exact(core, amount) } : amount;
    }

    /// <summary>A count from the least value that the result can have.</summary>
    private Ruler FreeRuler(Amount amount, Spot spot, Interval limits)
    {
        Interval range = amount.Form.Range;
        if (limits.Hull(range) == limits)
        {
            Ruler free = Rounder.RulerFor(
                [amount], spot, amount.Form.Terms.Length > 1 ? null : range.Min, 1, Limits.MaxEntryBits);
            return free with { Limits = free.Limits with { Min = 0 } };
        }

        range = limits.Within(range);
        Ruler ruler = Rounder.RulerFor([amount], spot, range.Min, 1, Limits.MaxEntryBits);
        return ruler with { Clipped = 0, Limits = Lattice.Whole.Within(new Interval(0, range.Width / ruler.Step)) };
    }
}
