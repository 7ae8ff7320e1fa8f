using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification.Bounds;

/// <summary>
/// Cases that together cover every input, each a set of limits on the true values of a plan's nodes. The worst bound
/// among the cases holds for the circuit, and branch and bound tightens it by halving that case. No case depends on any
/// precision, so those that one candidate needed serve the next.
/// </summary>
internal sealed class Partition
{
    // Each halving tries so many nodes, and takes the one that helps most.
    private const int MostTried = 10;

    // A bound that has not fallen by this share in so many halvings is one that some input reaches.
    private const double LeastGain = 1e-3;
    private const int Patience = 48;

    private const int MostCases = 600;

    private readonly Node[] splittable;
    private readonly Interval[][] cases;

    /// <summary>The one case of the whole domain, for some nodes and the inputs that they come from.</summary>
    public Partition(Node[] nodes, Node[] inputs)
        : this(
            [
                .. nodes.Where(node => node.Kind != NodeKind.Sum).SelectMany(node => node.Operands)
                    .Where(node => !node.IsConstant).Distinct(),
            ],
            [Open(nodes, inputs)])
    {
    }

    private Partition(Node[] splittable, Interval[][] cases)
    {
        this.splittable = splittable;
        this.cases = cases;
    }

    /// <summary>Limits that hold no node back.</summary>
    public static Interval[] Open(Node[] nodes, Node[] inputs) =>
        Arrays.Of(nodes.Concat(inputs).Max(node => node.Id) + 1, _ => Interval.Everything);

    /// <summary>Halves the worst case until no error is above its unit, up to so many times.</summary>
    public Bound Bound(Estimates estimates, Estimate[] results, double[] units, int halvings)
    {
        List<Case> all = [.. cases.Select(limits => Work(estimates, results, units, limits)).OfType<Case>()];
        int runs = cases.Length;
        double best = double.PositiveInfinity;
        for (int done = 0, idle = 0; done < halvings && idle < Patience && all.Count is > 0 and < MostCases; done++)
        {
            Case worst = all.Aggregate((a, b) => b.ErrorRatio > a.ErrorRatio ? b : a);
            idle++;
            if (worst.ErrorRatio < (1 - LeastGain) * best)
            {
                best = worst.ErrorRatio;
                idle = 0;
            }


            if (worst.ErrorRatio <= 1 || Halves(estimates, results, units, worst, done) is not { } halves)
            {
                break;
            }

            all.Remove(worst);
            all.AddRange(halves);
            runs += 2 * Math.Min(splittable.Length, MostTried);
        }

        return new Bound(
            Arrays.Of(units.Length, output => all.Select(part => part.Errors[output]).DefaultIfEmpty().Max()),
            new Partition(splittable, [.. all.Select(part => part.Limits)]),
            runs * estimates.Steps.Count);
    }

    private static Case? Work(Estimates estimates, Estimate[] results, double[] units, Interval[] limits)
    {
        if (!estimates.Run(limits))
        {
            return null;
        }

        double[] errors = Array.ConvertAll(results, result =>
            estimates[result].Error.Size is var size && size >= 0 ? size : double.PositiveInfinity);
        return new Case(limits, errors, errors.Zip(units, Figures.Ratio).Max());
    }

    private Case[]? Halves(Estimates estimates, Estimate[] results, double[] units, Case worst, int turn)
    {
        estimates.Run(worst.Limits);
        (Node Node, Interval Range, double Share)[] open =
        [
            .. from step in estimates.Steps
               where step.Noise is null && Array.IndexOf(splittable, step.Node) >= 0
               let range = estimates[step].True
               let share = range.Width / step.Whole.True.Width
               where share > 0 && range.Width >= step.Node.Lattice.Step / 2
               select (step.Node, range, share),
        ];

        // The nodes take turns, since there may be too many to try at each halving.
        Case[][] splits =
        [
            .. Enumerable.Range(turn * MostTried, Math.Min(open.Length, MostTried))
                .Select(index => open[index % open.Length])
                .OrderByDescending(candidate => candidate.Share)
                .Select(candidate => Split(candidate.Node, candidate.Range)),
        ];
        return splits.OrderBy(halves => halves.Sum(ShareLeft)).FirstOrDefault();

        double ShareLeft(Case half) =>
            half.ErrorRatio < (1 - LeastGain) * worst.ErrorRatio ? half.ErrorRatio / worst.ErrorRatio : 1;

        Case[] Split(Node node, Interval range)
        {
            double middle = range.At(0.5) + (node.Lattice.Step / 4);
            Interval[] sides = [range with { Max = middle }, range with { Min = middle }];
            return [.. sides.Select(side =>
            {
                Interval[] limits = [.. worst.Limits];
                limits[node.Id] = node.Lattice.Within(side);
                return limits[node.Id].Width < 0 ? null : Work(estimates, results, units, limits);
            }).OfType<Case>()];
        }
    }

    private sealed record Case(Interval[] Limits, double[] Errors, double ErrorRatio);
}

/// <summary>
/// A bound on each result's error, the cases that it took, and the steps that were worked out for it.
/// </summary>
internal sealed record Bound(double[] Errors, Partition Partition, long Work);
