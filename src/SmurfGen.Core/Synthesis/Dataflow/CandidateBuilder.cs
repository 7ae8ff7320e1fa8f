using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>A plan with every choice made.</summary>
/// <param name="Circuit">Its circuit, which may have surrogates for fitted blocks.</param>
/// <param name="Estimates">The analysis of its error.</param>
/// <param name="Results">The last step of that for each result.</param>
/// <param name="Parameters">The choices that it needed.</param>
/// <param name="BlockOf">The place in the circuit of the block that gave a link while it was built.</param>
internal sealed record DataflowCandidate(
    Circuit Circuit,
    Estimates Estimates,
    Estimate[] Results,
    IReadOnlyList<ParameterValue> Parameters,
    Func<Link, int?> BlockOf);

/// <summary>Builds one candidate: the blocks for each node of a plan, and the analysis of their error.</summary>
internal sealed class CandidateBuilder
{
    private readonly Dictionary<Node, Quantity> lowered = [];
    private readonly Dictionary<Node, Quantity> inSeries = [];
    private readonly Dictionary<Node, Node[]> series = [];
    private readonly FittedBlocks fittedBlocks;
    private readonly ArithmeticBlocks arithmeticBlocks;
    private ResultRequest? lastBlock;

    /// <param name="plan">The plan.</param>
    /// <param name="choices">Its precision and timing.</param>
    /// <param name="fitter">The source of its fitted blocks.</param>
    /// <param name="effort">The share of a whole search that each of those gets; 0 for surrogates.</param>
    /// <param name="spareClocks">The clocks that one may take beyond its surrogate's.</param>
    public CandidateBuilder(Plan plan, ParameterSet choices, PartFitter fitter, double effort, int spareClocks)
    {
        Plan = plan;
        Parameters = new ParameterReader(choices);
        Fitter = fitter;
        Effort = effort;
        SpareClocks = spareClocks;

        // Ports without a format are all equally wide.
        int bits = 0;
        if (Spec.Ports.Any(port => port.Format is null))
        {
            var position = new Position(plan.Inputs[0], Position.Ports);
            bits = Parameters.Get(position, ParameterKind.Bits, 2, ScaledInput.MostBits, Parameters.Level);
        }

        Inputs = [.. Spec.Ports.Select(port => new CircuitInput(port, port.Format is null ? bits : port.UsefulBits))];
        Blocks = new BlockList(Inputs);
        Rounder = new Rounder(Blocks, Estimates, Parameters, plan.IsSound);
        fittedBlocks = new FittedBlocks(this);
        arithmeticBlocks = new ArithmeticBlocks(this);
    }

    public Plan Plan { get; }

    public ParameterReader Parameters { get; }

    public PartFitter Fitter { get; }

    public double Effort { get; }

    public int SpareClocks { get; }

    public BlockList Blocks { get; }

    public Estimates Estimates { get; } = new();

    public Rounder Rounder { get; }

    private CircuitInput[] Inputs { get; }

    private Specification Spec => Fitter.Spec;

    /// <exception cref="Obstacle">Some block cannot be built with these choices.</exception>
    public DataflowCandidate Run()
    {
        FindSeries();
        QuantisedValue[] results = Arrays.Of(Plan.Results.Length, Result);
        int countBits = results.Where((_, output) => Spec.Settings.FormatOf(output) is null)
            .Select(result => BlockList.WidthOf(result.Word.Raws))
            .DefaultIfEmpty()
            .Max();
        var count = FixedFormat.Unsigned(countBits);
        CircuitResult[] ports = [.. results.Select((result, output) => PortOf(result, output, count))];
        (Circuit circuit, Func<Link, int?> blockOf) = Blocks.Build(ports);
        Estimate[] ofResults = Array.ConvertAll(results, result => result.Estimate);
        return new DataflowCandidate(circuit, Estimates, ofResults, Parameters.Values, blockOf);
    }

    /// <summary>A node's values at the exact points.</summary>
    public EquatableArray<double> ExactValues(Node node) => Fitter.Cache.Get<EquatableArray<double>>((Plan, node), () =>
    [
        .. Spec.ExactPoints.Select(point => new Region([node], Plan.Inputs).At([.. point.Values])),
    ]);

    /// <summary>A node's exact operation on what the hardware has for its operands.</summary>
    public Estimate Exact(Node node, params Quantity[] operands) =>
        Estimates.Add(new Estimate(node, Array.ConvertAll(operands, operand => operand.Estimate)));

    /// <summary>What the hardware has for a node.</summary>
    /// <param name="node">The node.</param>
    /// <param name="gain">The factor by which its value is multiplied on the way to a result.</param>
    public Quantity Lower(Node node, double gain)
    {
        if (lowered.TryGetValue(node, out Quantity? quantity))
        {
            return quantity;
        }

        // A sum that several blocks read is added up once, and not again in each of them.
        quantity = LowerAnew(node, gain);
        if (quantity.Form.Terms.Length > 1 && Plan.IsShared(node))
        {
            quantity = Rounder.Quantise(quantity, new Position(node, Position.Shared), 0, gain);
        }

        lowered[node] = quantity;
        return quantity;
    }

    /// <summary>Notes the terms that take turns at one table. A term is in at most one such series.</summary>
    private void FindSeries()
    {
        foreach (Node[] terms in Plan.Nodes.Where(node => node.Kind == NodeKind.Sum).SelectMany(fittedBlocks.SeriesIn))
        {
            if (terms.Any(series.ContainsKey))
            {
                continue;
            }

            foreach (Node term in terms)
            {
                series[term] = terms;
            }
        }
    }

    private Quantity LowerAnew(Node node, double gain)
    {
        Blocks.CurrentNode = node;
        return node.Kind switch
        {
            NodeKind.Input => Input(node),
            NodeKind.Sum => Sum(node, gain),
            NodeKind.Opaque when series.TryGetValue(node, out Node[]? terms) => Series(terms, gain),
            NodeKind.Opaque => fittedBlocks.Of(node, gain, lastBlock?.Node == node ? lastBlock : null),
            NodeKind.Length => new CordicBlocks(this).Length(node, gain),
            NodeKind.Angle => new CordicBlocks(this).Angle(node, gain),
            _ => arithmeticBlocks.Of(node, gain),
        };
    }

    private Quantity Input(Node node)
    {
        BoundedLink word = Blocks.Input((int)node.Constant);
        CircuitInput input = Inputs[(int)node.Constant];
        if (input.Format is { } format)
        {
            return new Quantity(LinearForm.Of(word, format.Step), Exact(node));
        }

        // An input without a format is rounded to the nearest code.
        double step = input.Domain.Width / input.MaxCode;
        var rounding = new Noise(new Interval(-step / 2, step / 2));
        Estimate estimate = Rounder.Noisy(Exact(node), rounding, input.Domain, word, default);
        return new Quantity(LinearForm.Of(word, step, input.Domain.Min), estimate);
    }

    private Quantity Sum(Node node, double gain)
    {
        Quantity[] x = [.. node.Operands.Zip(node.Weights, (term, weight) => Lower(term, gain * weight))];
        LinearForm form = LinearForm.Of(node.Constant);
        double bias = 0;
        for (int index = 0; index < x.Length; index++)
        {
            // Other sums may read the last term of a series. Only the sum that has all its terms reads its total.
            Node operand = node.Operands[index];
            if (series.TryGetValue(operand, out Node[]? terms) && terms.All(node.Operands.Contains))
            {
                x[index] = inSeries[operand];
            }

            form += node.Weights[index] * x[index].Form;
            bias += node.Weights[index] * x[index].Bias;
        }

        return new Quantity(form, Exact(node, x), bias);
    }

    private Quantity Series(Node[] terms, double gain)
    {
        (Quantity[] all, Quantity last) = fittedBlocks.Series(terms, gain);
        for (int index = 0; index < terms.Length; index++)
        {
            inSeries[terms[index]] = all[index];
            lowered[terms[index]] = last;
        }

        return last;
    }

    /// <summary>
    /// Rounds a result once, and saturates it once: at the method's clamps, its range and its format together.
    /// </summary>
    private QuantisedValue Result(int output)
    {
        Node unclamped = Plan.Results[output];
        Interval limits = Spec.Settings.RangeOf(output) ?? Interval.Everything;
        var clamps = new Stack<Node>();
        while (Clamps.Of(unclamped) is var (inner, bounds))
        {
            clamps.Push(unclamped);
            limits = limits.Within(bounds);
            unclamped = inner;
        }

        Quantiser? quantiser = null;
        if (Spec.Settings.FormatOf(output) is { } format)
        {
            // A port that wraps does the method's own wrap for nothing.
            bool wraps = Spec.Settings.Wraps;
            if (wraps && unclamped.Kind == NodeKind.Wrap && unclamped.Range.Width + 1 == 1 << format.IntegerBits)
            {
                unclamped = unclamped.Operands[0];
            }

            Interval raws = wraps && clamps.Count == 0
                ? Interval.Everything
                : BlockList.RawsOf(format).Within(Lattice.Whole.Within(1 / format.Step * limits));
            quantiser = new Quantiser(format.Step, 0) { Format = format, Limits = raws };
        }

        Quantity quantity = LowerResult(unclamped, output, quantiser);
        foreach (Node clamp in clamps)
        {
            Quantity[] operands = Array.ConvertAll(clamp.Operands, x => x.IsConstant ? Lower(x, 1) : quantity);
            quantity = quantity with { Estimate = Exact(clamp, operands) };
        }

        var position = new Position(Plan.Results[output], Position.Result - output);
        return Rounder.Apply(quantity, position, quantiser ?? FreeQuantiser(quantity, position, limits));
    }

    /// <summary>A port is driven by a block. Those without a format are plain counts, all equally wide.</summary>
    private CircuitResult PortOf(QuantisedValue result, int output, FixedFormat count)
    {
        bool hasFormat = Spec.Settings.FormatOf(output) is not null;
        Link link = (hasFormat ? result.Word : Blocks.As(result.Word, count)).Link;
        if (link.Index < Inputs.Length)
        {
            link = Blocks.AddAll(Piece.Saturate.Of(link.Format, link))[0];
        }

        return hasFormat
            ? new CircuitResult(link) { Wraps = Spec.Settings.Wraps }
            : new CircuitResult(link, result.Offset, result.Step);
    }

    /// <summary>
    /// A result before its clamps. If it ends in a fitted block, that is asked for the result's format. If it ends in a
    /// rounding to whole numbers, the result's quantiser does that.
    /// </summary>
    private Quantity LowerResult(Node result, int output, Quantiser? quantiser)
    {
        bool rounds = result.Kind == NodeKind.Round && quantiser?.Step == 1 && !Plan.IsShared(result);
        Node last = rounds ? result.Operands[0] : result;
        if (quantiser is { Format: { } format } && !Spec.Settings.Wraps && !Plan.IsShared(last))
        {
            // A whole number within n + ½ of the unrounded value is within n of the rounded one.
            double most = (Spec.LargestAllowed(output) - Plan.DriftOf(output)) / format.Step;
            most = rounds ? Math.Floor(most) + 0.5 - Math.Sqrt(Lattice.Epsilon) : most * (1 - Lattice.Epsilon);
            double ofMean = ErrorEnvelope.LargestPerMean * Spec.MeanTolerances[output] / format.Step;
            var scale = new PartScale(format, format.Step, 0, quantiser.Limits);
            lastBlock = new ResultRequest(last, scale, Math.Min(most, ofMean));
        }

        Quantity quantity = Lower(last, 1);
        return rounds ? quantity with { Estimate = Exact(result, quantity) } : quantity;
    }

    /// <summary>A count from the least value that the result can have.</summary>
    private Quantiser FreeQuantiser(Quantity quantity, Position position, Interval limits)
    {
        Interval range = quantity.Form.Range;
        if (limits.Hull(range) == limits)
        {
            Quantiser free = Rounder.QuantiserFor(
                [quantity], position, quantity.Form.Terms.Length > 1 ? null : range.Min, 1, Limits.MaxEntryBits);
            return free with { Limits = free.Limits with { Min = 0 } };
        }

        range = limits.Within(range);
        Quantiser quantiser = Rounder.QuantiserFor([quantity], position, range.Min, 1, Limits.MaxEntryBits);
        Interval raws = Lattice.Whole.Within(new Interval(0, range.Width / quantiser.Step));
        return quantiser with { Clipped = 0, Limits = raws };
    }
}
