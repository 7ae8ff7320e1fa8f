using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>Finds where a candidate's error comes from.</summary>
internal static class Diagnosis
{
    // The share of the error that is attributed to each block is its mean over this many probes.
    private const int SharePoints = 32;

    /// <summary>How far each block's noise alone can move the results, as shares of all such noise.</summary>
    public static double[] SharesOf(
        DataflowCandidate candidate, Plan plan, ProbePoints probes, EquatableArray<Interval> ranges)
    {
        double[] shares = new double[candidate.Circuit.Blocks.Count];
        double total = 0;
        Estimates estimates = candidate.Estimates;
        Estimate[] noisy = [.. estimates.Steps.Where(step => step is { Link: not null, IsExact: false })];
        foreach (double[] point in probes.Inputs.Take(SharePoints))
        {
            Interval[] limits = LimitsAt(plan, point);
            foreach (Estimate step in noisy.Where(only => estimates.Run(limits, only)))
            {
                double moved = candidate.Results
                    .Zip(ranges, (result, range) => Figures.Ratio(estimates[result].Error.Size, range.Width))
                    .Sum(share => Math.Min(share, 1));
                total += moved;
                if (candidate.BlockOf(step.Link!) is { } block)
                {
                    shares[block] += moved;
                }
            }
        }

        return Array.ConvertAll(shares, share => total > 0 ? Math.Round(share / total, 3) : 0);
    }

    /// <summary>The node that keeps a candidate of ample precision from its tolerances.</summary>
    /// <param name="candidate">The candidate.</param>
    /// <param name="plan">Its plan.</param>
    /// <param name="worst">The input at which it is furthest off.</param>
    /// <param name="missed">A jump that it is known to miss, if there is one.</param>
    /// <param name="mustBeExact">Whether some result may not be one off, as a rounding's tie makes it.</param>
    public static Obstacle For(DataflowCandidate candidate, Plan plan, double[] worst, Node? missed, bool mustBeExact)
    {
        Interval[] limits = LimitsAt(plan, worst);
        Estimates estimates = candidate.Estimates;
        Estimate[] inexact = [.. estimates.Steps.Where(step => !step.IsExact)];
        Estimate[] off = estimates.Run(limits) ? Array.FindAll(inexact, step => estimates[step].Error != default) : [];
        if (Array.Find(off, IsTie) is { } tie)
        {
            return Tie(tie.Node);
        }

        if ((missed ?? Array.Find(off, IsJump)?.Node) is { } jump)
        {
            return new Obstacle(
                jump.Site,
                "the result jumps at this, whose operand no circuit has exactly",
                "Work that operand out in whole numbers");
        }

        Node? coarsest = inexact.Where(step => step.Noise is not null)
            .OrderBy(step => step.Node.Kind is not (NodeKind.Opaque or NodeKind.Quotient))
            .ThenByDescending(step => Figures.Ratio(step.Noise!.Value.Rounding.Width, plan.Seen(step.Node).Width))
            .Select(step => step.Node).FirstOrDefault() ?? Array.FindLast(plan.Nodes, node => !node.IsConstant);
        return new Obstacle(coarsest?.Site, coarsest switch
        {
            { Kind: NodeKind.Opaque, Operands.Length: > 1 } =>
                "no block does this exactly, and no table that was tried comes near enough",
            { Kind: NodeKind.Opaque } =>
                $"this is a curve, which can have at most {Limits.MaxCurveBits} bits of argument and "
                    + $"{Limits.MaxEntries} entries, and it needs more",
            _ => "this needs more bits than a value between blocks can have",
        });

        // The method may go either way here, though its operands have few enough values for a circuit to hold.
        bool IsTie(Estimate step) => step is { Noise: null, Node.Margin: > 0 } && estimates[step].True.Width > 0
            && step.Operands.All(operand => operand.Node.Lattice.Step > 0)
            && (step.Node.Kind == NodeKind.Less || mustBeExact);

        bool IsJump(Estimate step) => step.Noise is null && step.Node.Kind switch
        {
            NodeKind.Less => true,
            NodeKind.Wrap => !step.Node.Range.Contains(estimates[step.Operands[0]].True),
            _ => false,
        };
    }

    /// <summary>Limits on a plan's nodes that hold its inputs at one point.</summary>
    private static Interval[] LimitsAt(Plan plan, double[] point)
    {
        Interval[] limits = Partition.Open(plan.Nodes, plan.Inputs);
        foreach (Node input in plan.Inputs)
        {
            limits[input.Id] = Interval.Only(point[(int)input.Constant]);
        }

        return limits;
    }

    private static Obstacle Tie(Node node) => node.Kind == NodeKind.Less
        ? new Obstacle(
            node.Site,
            "this comparison has ties, which floating-point rounding decides now one way and now the other",
            "Scale both sides to whole numbers, so that a tie is exact")
        {
            IsTie = true,
        }
        : new Obstacle(
            node.Site,
            "this rounding has ties, which floating-point arithmetic leaves now just above and now just below",
            "Work the value out in whole numbers and divide last, so that a tie is exact")
        {
            IsTie = true,
        };
}
