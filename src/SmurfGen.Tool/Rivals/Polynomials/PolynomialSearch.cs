using SmurfGen.Core;

namespace SmurfGen.Tool.Rivals.Polynomials;

/// <summary>
/// Starts from the lowest degrees that are accurate enough, and takes away terms, bits and digits, those that cost
/// least error for their area first, until nothing more can go.
/// </summary>
internal sealed class PolynomialSearch(Problem problem)
{
    private const int HighestDegree = 15;
    private const int MostTerms = 84;
    private const int FewTerms = 21;
    private const int Synthesised = 4;

    // The training points may overstate the error, so the descent goes a little too far and the test points step back.
    private const double Overshoot = 1.03;

    private static readonly double[] Gains = [1, 1.19, 1.41, 1.68];

    private readonly int[][] training = problem.Training.Codes(Datapath.CodeBits);
    private readonly int[][] test = problem.Test.Codes(Datapath.CodeBits);

    public Shortlist Run()
    {
        int highest = Enumerable.Range(1, HighestDegree).Last(degree => TermCount(degree) <= MostTerms);
        var outputs = new List<Trial[]>();
        for (int output = 0; output < problem.Outputs; output++)
        {
            outputs.Add([.. Search(output, highest).OrderBy(trial => trial.Cost).Take(Synthesised)]);
            if (outputs[output].Length == 0)
            {
                return Shortlist.None($"none up to degree {highest} is accurate enough");
            }
        }

        return new Shortlist(Arrays.Of(outputs.Max(trials => trials.Length), rank => problem.Finish(new PolynomialUnit(
            problem, outputs.Select(trials => trials[rank % trials.Length].Datapath), pipelined: false).Draft())));
    }

    /// <summary>Every way to make a plan one step smaller; a move gives null where it does not apply.</summary>
    private static IEnumerable<Func<Plan, Plan?>> Moves(int terms)
    {
        yield return plan => plan with { DroppedBits = plan.DroppedBits + 1 };
        yield return plan => plan.DroppedBits == 0 ? null : Coarser(plan with { DroppedBits = plan.DroppedBits - 1 }, 0);
        foreach (int i in Enumerable.Range(0, terms))
        {
            yield return plan => plan.Has(i) && !plan.IsLeaf(i) ? Coarser(plan, i) : null;
            if (i > 0)
            {
                yield return plan => plan.Has(i) ? plan.With(i, term => term with { OperandBits = 0 }) : null;
                yield return plan => plan.Has(i) && plan.Terms[i].OperandBits > 1
                    ? plan.With(i, term => term with { OperandBits = term.OperandBits - 1 })
                    : null;
                yield return plan => plan.Has(i) && plan.IsLeaf(i) && plan.Terms[i].Digits > 1
                    ? plan.With(i, term => term with { Digits = term.Digits - 1 })
                    : null;
            }
        }

        static Plan? Coarser(Plan plan, int i) => plan.Terms[i].FractionBits > 0
            ? plan.With(i, term => term with { FractionBits = term.FractionBits - 1 })
            : null;
    }

    private int TermCount(int degree) =>
        (int)MathNet.Numerics.SpecialFunctions.Binomial(degree + problem.Inputs, degree);

    private List<Trial> Search(int output, int highest)
    {
        var found = new List<Trial>();
        int degrees = 0;
        for (int degree = 1; degree <= highest && degrees < 3; degree++)
        {
            // A large polynomial is slow to shrink, and will not win anyway once a smaller degree has done.
            bool small = TermCount(degree) <= FewTerms;
            if (found.Count > 0 && TermCount(degree) > 2 * FewTerms)
            {
                break;
            }

            foreach (double gain in Gains.Take(small ? Gains.Length : 1))
            {
                if (Start(output, degree, gain) is { } start
                    && Descend(output, start).FindLast(trial => Passes(output, trial)) is { } smallest)
                {
                    found.Add(smallest);
                }
            }

            degrees += found.Count > 0 ? 1 : 0;
        }

        return found;
    }

    /// <summary>Two bits more than the shortest words that do, which leaves error to spend where it saves most.</summary>
    private Trial? Start(int output, int degree, double gain)
    {
        if (!Does(Datapath.CodeBits))
        {
            return null;
        }

        int bits = Enumerable.Range(1, Datapath.CodeBits).First(Does);
        return Uniform(Math.Min(bits + 2, Datapath.CodeBits));

        Trial? Uniform(int width) => Try(output, Plan.Uniform(problem.Inputs, degree, width, gain));
        bool Does(int width) => Uniform(width)?.Error <= problem.Allowed[output];
    }

    /// <summary>Every design on the way down, the smallest last.</summary>
    private List<Trial> Descend(int output, Trial start)
    {
        double limit = Overshoot * problem.Allowed[output];
        Func<Plan, Plan?>[] moves = [.. Moves(start.Plan.Terms.Length)];
        List<Trial> path = [start];
        for (int length = 0; length < path.Count;)
        {
            // Ranking is the slow part, so each ranking serves for the best quarter of its moves.
            length = path.Count;
            (Func<Plan, Plan?> Move, Trial Trial)[] ranked =
            [
                .. from move in moves
                   let trial = Apply(move)
                   where trial is not null
                   orderby (trial.Error - path[^1].Error) / (path[^1].Cost - trial.Cost + 0.01)
                   select (move, trial),
            ];
            foreach ((Func<Plan, Plan?> move, _) in ranked.Take(1 + (ranked.Length / 4)))
            {
                if (Apply(move) is { } next)
                {
                    path.Add(next);
                }
            }
        }

        return path;

        Trial? Apply(Func<Plan, Plan?> move) =>
            move(path[^1].Plan) is { DroppedBits: < Datapath.CodeBits } plan
            && Try(output, plan) is { } trial && trial.Error <= limit && trial.Cost <= path[^1].Cost
                ? trial
                : null;
    }

    private Trial? Try(int output, Plan plan)
    {
        problem.Cancellation.ThrowIfCancellationRequested();
        return DatapathBuilder.Build(plan, training, problem.Training.Values[output]);
    }

    private bool Passes(int output, Trial trial) => problem.Allowed[output]
        >= trial.Datapath.Scale.MeanError(trial.Datapath.Evaluate(test), problem.Test.Values[output]);
}
