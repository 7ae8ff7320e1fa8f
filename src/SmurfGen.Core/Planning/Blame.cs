using SmurfGen.Core.Ports;
using SmurfGen.Core.Tracing;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Planning;

/// <summary>Finds the node that keeps a draft of ample precision from its tolerances.</summary>
internal static class Blame
{
    /// <param name="draft">The draft.</param>
    /// <param name="plan">Its plan.</param>
    /// <param name="worst">The input at which it is furthest off.</param>
    /// <param name="missed">A jump that it is known to miss, if there is one.</param>
    /// <param name="mustBeExact">Whether some result may not be one off, as a rounding's tie makes it.</param>
    public static Obstacle For(Draft draft, Plan plan, double[] worst, Node? missed, bool mustBeExact)
    {
        Interval[] limits = Partition.Open(plan.Nodes, plan.Inputs);
        Array.ForEach(plan.Inputs, input => limits[input.Id] = Interval.Only(worst[(int)input.Constant]));
        Estimates estimates = draft.Estimates;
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
                $"this is a curve, and its table takes and gives at most {FixedFormat.MaxBits} bits, which are too few",
            _ => $"this needs more than the {Rounder.MostBits} bits that a value between blocks can have",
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
