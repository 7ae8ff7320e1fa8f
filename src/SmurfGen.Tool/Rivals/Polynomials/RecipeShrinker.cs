using SmurfGen.Core.Numerics;

namespace SmurfGen.Tool.Rivals.Polynomials;

/// <summary>Makes one output's polynomial smaller for as long as it stays accurate enough.</summary>
internal sealed class RecipeShrinker(Challenge challenge, Samples samples, int output)
{
    // The training points may overstate the error, so a descent goes a little too far and the test points step back.
    private const double Overshoot = 1.03;

    // Annealing minimises log(cost) + Penalty × (the share by which the error is too large).
    private const double Penalty = 1.5;
    private const double FirstTemperature = 0.025;
    private const int AnnealingWork = 40_000;

    private readonly int[][] training = samples.Codes(Horner.CodeBits);
    private readonly int[][] test = challenge.Test.Codes(Horner.CodeBits);
    private readonly double allowed = challenge.Allowed[output];

    /// <summary>
    /// From two bits more than the shortest words that do, takes away terms, bits and digits, those that cost least
    /// error for their area first. Null if the degree is too low.
    /// </summary>
    public Trial? Descend(int degree, double gain, int stages)
    {
        if (!Does(Horner.CodeBits)
            || Uniform(Math.Min(Enumerable.Range(1, Horner.CodeBits).First(Does) + 2, Horner.CodeBits))
                is not { } start)
        {
            return null;
        }

        // Letting the error out in stages keeps an early dropped term from spending all of it, for better or worse.
        List<Trial> path = [start];
        for (int stage = 1; stage <= stages; stage++)
        {
            Extend(path, limit: double.Lerp(start.Error, Overshoot * allowed, (double)stage / stages));
        }

        return path.FindLast(Passes);

        Trial? Uniform(int bits) => Try(Recipe.Uniform(challenge.Inputs, degree, bits, gain));
        bool Does(int bits) => Uniform(bits)?.Error <= allowed;
    }

    /// <summary>Trades bits between terms, which a descent cannot. Gives each new smallest design.</summary>
    public IEnumerable<Trial> Anneal(Trial start)
    {
        int terms = start.Recipe.Terms.Length;
        int steps = AnnealingWork / Math.Max(Enumerable.Range(0, terms).Count(start.Recipe.Has), 20);
        Move[] moves = [.. RecipeMoves.Steps(terms, 1), .. RecipeMoves.Steps(terms, -1), .. RecipeMoves.Gains()];
        var random = new SeededRandom(15);
        Trial current = start;
        Trial best = start;
        double aim = allowed;
        for (int step = 0; step < steps; step++)
        {
            Recipe recipe = current.Recipe;
            for (int changes = 1 + random.Next(2); changes > 0;)
            {
                if (moves[random.Next(moves.Length)](recipe) is { } moved)
                {
                    recipe = moved;
                    changes--;
                }
            }

            double tolerance = -FirstTemperature * (steps - step) / steps * Math.Log(1 - random.NextShare());
            if (Try(recipe) is not { } trial || Energy(trial) > Energy(current) + tolerance)
            {
                continue;
            }

            current = trial;
            if (trial.Cost < best.Cost && trial.Error <= aim)
            {
                if (Passes(trial))
                {
                    yield return best = trial;
                }
                else
                {
                    // Annealing learns the training points' accidents, so it has to aim ever lower on them.
                    aim *= 0.998;
                }
            }
        }

        double Energy(Trial trial) => Math.Log(trial.Cost + 1) + (Penalty * Math.Max((trial.Error / aim) - 1, 0));
    }

    /// <summary>Adds ever smaller designs to a path until each move would pass the limit on error.</summary>
    private void Extend(List<Trial> path, double limit)
    {
        int terms = path[0].Recipe.Terms.Length;
        Move[] moves = [.. RecipeMoves.Steps(terms, -1), .. RecipeMoves.Cuts(terms)];
        for (int length = 0; length < path.Count;)
        {
            // Ranking is the slow part, so each ranking serves for the best third of its moves.
            length = path.Count;
            Move[] ranked =
            [
                .. from move in moves
                   let trial = Apply(move)
                   where trial is not null
                   orderby (trial.Error - path[^1].Error) / (path[^1].Cost - trial.Cost + 0.01)
                   select move,
            ];
            foreach (Trial next in ranked.Take(1 + (ranked.Length / 3)).Select(Apply).OfType<Trial>())
            {
                path.Add(next);
            }
        }

        Trial? Apply(Move move) =>
            Try(move(path[^1].Recipe)) is { } trial && trial.Error <= limit && trial.Cost <= path[^1].Cost
                ? trial
                : null;
    }

    private Trial? Try(Recipe? recipe)
    {
        challenge.Cancellation.ThrowIfCancellationRequested();
        return recipe is null ? null : HornerBuilder.Build(recipe, training, samples.Values[output]);
    }

    private bool Passes(Trial trial) =>
        trial.Horner.Scale.MeanError(trial.Horner.Evaluate(test), challenge.Test.Values[output]) <= allowed
        && !trial.Horner.Overflows(challenge.Inputs);
}
