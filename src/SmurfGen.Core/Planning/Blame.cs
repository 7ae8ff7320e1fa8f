using SmurfGen.Core.Tracing;

namespace SmurfGen.Core.Planning;

/// <summary>Finds the node that keeps a draft of ample precision from its tolerances.</summary>
internal static class Blame
{
    public static Obstacle For(Draft draft, Plan plan)
    {
        Estimate[] inexact = [.. draft.Estimates.Steps.Where(step => !step.IsExact)];
        Estimate? jump = Array.Find(inexact, step => step.Node.Kind is NodeKind.Less or NodeKind.Wrap);
        Estimate? worst = inexact.Where(step => step.Noise is not null)
            .OrderByDescending(step => step.Noise!.Value.Rounding.Width / plan.Seen(step.Node).Width)
            .ThenBy(step => step.Index)
            .OrderBy(step => step.Node.Kind is not (NodeKind.Opaque or NodeKind.Quotient)).FirstOrDefault();
        return jump is not null
            ? new Obstacle(
                jump.Node.Site,
                "the result jumps at this, whose operand no circuit has exactly",
                "Work that operand out in whole numbers, or ask only for a mean error")
            : new Obstacle(worst?.Node.Site, "this cannot be worked out finely enough for the target");
    }
}
