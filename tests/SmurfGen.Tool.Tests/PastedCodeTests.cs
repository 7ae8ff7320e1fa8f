using System.Globalization;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Formulas;
using SmurfGen.Tool.Loading;

namespace SmurfGen.Tool.Tests;

/// <summary>Random code gives the value that it gives at home, or else a message.</summary>
public sealed class PastedCodeTests : IDisposable
{
    private const int Count = 300;

    // Debian's Python, which has python3-numpy where another on the path may not.
    private const string Python = "/usr/bin/python3";

    // Halves and whole numbers are where roundings differ.
    private static readonly double[][] Inputs = [[2.5, -1], [-0.5, 3], [1, 0.15], [-1.75, -4.5]];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [FactNeeding("gcc")]
    public void CMeansWhatGccSays()
    {
        string[] functions = Arrays.Of(Count, seed => new Snippets(seed, isC: true).Function($"f{seed}"));
        IEnumerable<string> calls = Calls(call => $"printf(\"%.17g\\n\", {call});");

        // An integer division by zero must not end the run.
        folder.Write("all.c", $$"""
            #include <math.h>
            #include <setjmp.h>
            #include <signal.h>
            #include <stdio.h>
            #include <stdlib.h>
            static sigjmp_buf back;
            static void fault(int number) { siglongjmp(back, 1); }
            {{string.Join("\n", functions)}}
            int main(void) {
              signal(SIGFPE, fault);
              {{string.Join("\n", calls.Select(call => $"if (sigsetjmp(back, 1)) puts(\"nan\"); else {call}"))}}
            }
            """);
        Programs.Run(folder.Path, "gcc", ["-w", "all.c", "-o", "all", "-lm"]).Succeeded();
        Compare(functions, Programs.Run(folder.Path, Path.Combine(folder.Path, "all"), []));
    }

    [FactNeeding(Python)]
    public void PythonMeansWhatPythonSays()
    {
        string[] functions = Arrays.Of(Count, seed => new Snippets(seed, isC: false).Function($"f{seed}"));
        folder.Write("all.py", $"""
            import math
            import numpy as np
            def show(call):
              try: print(repr(float(call())))
              except Exception: print("nan")
            {string.Join("\n", functions)}
            {string.Join("\n", Calls(call => $"show(lambda: {call})"))}
            """);
        Compare(functions, Programs.Run(folder.Path, Python, ["-W", "ignore", "all.py"]));
    }

    private static IEnumerable<string> Calls(Func<string, string> show) =>
        from index in Enumerable.Range(0, Count)
        from input in Inputs
        select show(FormattableString.Invariant($"f{index}({input[0]:F2}, {input[1]:F2})"));

    private static void Compare(string[] functions, ProgramResult home)
    {
        string[][] printed =
            [.. home.Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Chunk(Inputs.Length)];
        List<string> wrong = [];
        int read = 0;
        foreach ((string function, string[] values) in functions.Zip(printed))
        {
            Formula? formula = null;
            if (Record.Exception(() => formula = FormulaParser.Parse(function)) is ToolException
                || formula!.Warnings.Count > 0)
            {
                continue;
            }

            read++;
            FunctionEvaluator evaluate = FormulaSource.Lower(formula, default).NewEvaluator(default);
            foreach ((double[] input, string text) in Inputs.Zip(values))
            {
                double[] ours = [0];
                evaluate(input, ours);

                // A value that is not finite is refused when the function is sampled.
                if (double.TryParse(text, CultureInfo.InvariantCulture, out double theirs)
                    && double.IsFinite(theirs + ours[0])
                    && Math.Abs(ours[0] - theirs) > 1e-9 * (1 + Math.Abs(theirs)))
                {
                    wrong.Add($"{function}\ngives {theirs} at {input[0]}, {input[1]}, but was read as {ours[0]}");
                }
            }
        }

        Assert.True(wrong.Count == 0, string.Join("\n\n", wrong));
        Assert.InRange(read, Count / 4, Count);
    }
}
