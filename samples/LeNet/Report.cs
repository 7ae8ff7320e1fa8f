using LeNet.Inference;

namespace LeNet;

/// <summary>Prints our accuracies beside the paper's.</summary>
internal static class Report
{
    private static readonly Dictionary<Arithmetic, double> Published = new()
    {
        [Arithmetic.Float] = 99.67,
        [Arithmetic.Hsc] = 98.04,
        [Arithmetic.Smurf] = 98.42,
    };

    public static void BesidePaper(Score[] scores, bool validation, TextWriter output)
    {
        Score first = scores[0];
        output.WriteLine();
        output.WriteLine($"{"",-21}{"Errors",7}{"Unlike row 1",14}{"Ours",9}{"Paper",9}{"Difference",12}");
        foreach ((int index, Score score) in scores.Index())
        {
            string ours = $"{score.Errors,7}{score.Disagreements(first),14}{score.Percent,8:F2}%";
            string paper = Published.TryGetValue(score.Arithmetic, out double percent)
                ? $"{percent,8:F2}%{score.Percent - percent,12:+0.00;-0.00}"
                : $"{"-",9}";
            output.WriteLine($"{index + 1}. {score.Arithmetic.Name,-18}{ours}{paper}");
        }

        double standardError = Math.Sqrt(first.Percent * (100 - first.Percent) / first.Count);
        output.WriteLine($"""

            Why the figures differ from the paper's:
            - Row 1. The paper gives neither its layer sizes nor its training. Ours is the classic LeNet-5 of
              {new Model().ParameterCount:N0} parameters, and every row uses that one network.
            - Rows 3 and 4. The paper gives neither its number sources nor its scaling. We multiply sign-and-magnitude
              Sobol streams and scale each spectrum by a power of two; our SMURFs are tuned to their own sources.
            - Row 4 has row 3's products and a coarser transform, so nothing here favours it; in the paper it leads.
            - With {first.Count:N0} digits, row 1 has a standard error of {standardError:F2} points.
            """);
        if (validation)
        {
            output.WriteLine("- Our figures are for held-out training digits, and the paper's are for the test set.");
        }
    }
}
