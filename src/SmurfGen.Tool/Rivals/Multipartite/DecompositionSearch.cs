using SmurfGen.Core;

namespace SmurfGen.Tool.Rivals.Multipartite;

/// <summary>Grows one result's decomposition until it is accurate enough, then shrinks it by annealing.</summary>
internal sealed class DecompositionSearch(Challenge challenge, int output, int mostAddressBits)
{
    private const int Rounds = 10;
    private const int Steps = 3000;

    // Table entries filled in one round, which bounds the time that large tables take.
    private const double MostEntries = 1.5e6;

    // A rise in cost of this share is often accepted at first.
    private const double Heat = 0.07;

    // Area grows about as 1 / √error, so with this power no design gains by missing the error.
    private const double Penalty = 1.5;

    // The training points may overstate an error by this much.
    private const double Doubt = 1.02;

    private const int FirstWordBits = 2;
    private const int SpareBits = 3;

    private readonly Dictionary<string, Planes> planes = [];
    private readonly Dictionary<string, Trial> trials = [];
    private readonly int[][] training = challenge.Training.Codes(Decomposition.WidestWord);
    private readonly double[] values = challenge.Training.Values[output];
    private double entries;

    /// <summary>Designs that are accurate enough on the test points, the likely smallest first.</summary>
    public IEnumerable<(TableSum Sum, Scale Scale)> Run()
    {
        if (Grow() is not { } start)
        {
            return [];
        }

        for (int round = 0; round < Rounds; round++)
        {
            Anneal(round % 2 == 0 ? start : trials.Values.MinBy(trial => trial.Merit)!, new SeededRandom((ulong)round));
        }

        int[][] test = challenge.Test.Codes(Decomposition.WidestWord);
        return
            from trial in trials.Values
            where trial.Error <= Doubt
            orderby trial.Cost, trial.Error
            let sum = Fill(trial.Shape)!
            where trial.Scale.MeanError(sum.Results(test), challenge.Test.Values[output]) <= challenge.Allowed[output]
            select (sum, trial.Scale);
    }

    /// <summary>Gives top bits to the input that gains most from one, while all else is generous.</summary>
    private Trial? Grow()
    {
        Trial best = Try(Generous(new int[challenge.Inputs]));
        while (best.Error * Doubt > 1 && best.Shape.TopBits.Sum() < mostAddressBits)
        {
            // A kink may gain nothing until several inputs have bits, so a tie goes to the input with the fewest.
            int[] top = best.Shape.TopBits;
            best = top.Select((_, input) => Try(Generous(DecompositionMoves.Plus(top, input, 1))))
                .MinBy(trial => trial.Error * Math.Pow(Doubt, trial.Shape.TopBits.Sum(bits => bits * bits)))!;
        }

        return best.Error <= 1 ? best : null;
    }

    private Decomposition Generous(int[] top)
    {
        int result = Math.Min(challenge.FewestResultBits(output), Decomposition.WidestWord - (3 * SpareBits)) + SpareBits;
        int[] slope = top;
        int wordBits = Math.Min(FirstWordBits, mostAddressBits);
        while (slope.Sum() + wordBits > mostAddressBits)
        {
            slope = DecompositionMoves.Plus(slope, Array.IndexOf(slope, slope.Max()), -1);
        }

        IEnumerable<SubWord> words = top.SelectMany((bits, input) => Enumerable.Repeat(
            new SubWord(input, wordBits, slope), Math.Max((result + 1 - bits) / FirstWordBits, 1)));

        // A top bit to spare lets a plane overshoot the function's range.
        return new Decomposition(top, [.. words], (result * Decomposition.StepsPerBit) + 1, SpareBits, 0);
    }

    private void Anneal(Trial current, SeededRandom random)
    {
        var moves = new DecompositionMoves(random);

        // Without offsets it would be the plain table, which is another rival.
        int fewestWords = values.Min() < values.Max() ? 1 : 0;
        entries = 0;
        for (int step = 0; step < Steps && entries < MostEntries; step++)
        {
            Decomposition shape = moves.Change(current.Shape);
            shape = random.Next(2) == 0 && shape.IsValid(mostAddressBits) ? moves.Change(shape) : shape;
            if (shape.Words.Length >= fewestWords)
            {
                double heat = Heat * (1 - Math.Max((double)step / Steps, entries / MostEntries));
                Trial next = Try(shape);
                current = next.Merit - current.Merit <= -heat * Math.Log(1 - random.NextShare()) ? next : current;
            }
        }
    }

    private Trial Try(Decomposition shape)
    {
        challenge.Cancellation.ThrowIfCancellationRequested();
        string key = shape.Key;
        if (!trials.TryGetValue(key, out Trial? trial))
        {
            trial = new Trial(shape, default, 1, double.PositiveInfinity);
            if (shape.IsValid(mostAddressBits) && Fill(shape) is { } sum)
            {
                int[] results = sum.Results(training);
                Scale scale = Scale.Fit(results, values);
                trial = new Trial(shape, scale, sum.Cost, scale.MeanError(results, values) / challenge.Allowed[output]);
                entries += sum.Addends.Sum(addend => addend.Entries.Length);
            }

            trials[key] = trial;
        }

        return trial;
    }

    private TableSum? Fill(Decomposition shape)
    {
        string key = string.Join(",", shape.TopBits);
        if (!planes.TryGetValue(key, out Planes? fitted))
        {
            planes[key] = fitted = Planes.Fit(challenge, output, shape.TopBits);
        }

        return TableSum.Fill(shape, fitted);
    }

    /// <summary>A measured decomposition. Its error is a multiple of what is allowed.</summary>
    private sealed record Trial(Decomposition Shape, Scale Scale, int Cost, double Error)
    {
        public double Merit => Math.Log(Cost) + (Penalty * Math.Log(Math.Max(Error, 1)));
    }
}
