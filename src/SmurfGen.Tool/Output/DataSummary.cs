using System.Text.Json;
using SmurfGen.Core;
using SmurfGen.Core.Printing;
using SmurfGen.Tool.Data;
using SmurfGen.Tool.Loading;

namespace SmurfGen.Tool.Output;

/// <summary>What is said about a circuit from data, beyond what is said about any circuit.</summary>
internal static class DataSummary
{
    /// <summary>Sentences on what the errors mean and what limits them; none for a function.</summary>
    public static IEnumerable<string> Notes(Subject subject)
    {
        if (subject.Original is not DataOriginal { HeldOut: var held } data)
        {
            // A saved design has the errors, but not the rows.
            if (subject.Design.Accuracy.Coverage is Coverage.HeldOut or Coverage.CrossValidated)
            {
                yield return $"Errors are {Facts.Search(subject.Design.Accuracy)}, and include their noise.";
            }

            yield break;
        }

        yield return $"Errors are on {held.Description} of {data.Rows:N0}, and include their noise.";
        Accuracy accuracy = subject.Design.Accuracy;
        foreach ((int output, RowError floor) in held.Floor.Index())
        {
            string size = CodeWriter.Short(floor.Mean, 4)
                + CircuitSummary.OfRange(floor.Mean, accuracy.Outputs[output].FunctionRange);
            yield return $"The smooth fit of {subject.Outputs[output]} is itself off by {size}"
                + (held.NoiseLimits(accuracy, output) ? ": noise, or too few rows, sets the limit." : ".");
        }
    }

    public static IEnumerable<string> Warnings(Subject subject) => (subject.Original as DataOriginal)?.Warnings ?? [];

    /// <summary>Null for a function.</summary>
    public static object? Json(Subject subject) => subject.Original is not DataOriginal data ? null : new
    {
        data.Rows,
        CheckedRows = data.HeldOut.Rows.Length,
        Validation = JsonNamingPolicy.KebabCaseLower.ConvertName(data.HeldOut.Coverage.ToString()),
        data.EmptyShare,
        Outputs = data.HeldOut.Floor.Select((floor, output) => new
        {
            FitMeanError = floor.Mean,
            FitMaxError = floor.Max,
            FitMaxErrorRow = floor.Worst.Number,
            NoiseSetsLimit = data.HeldOut.NoiseLimits(subject.Design.Accuracy, output),
        }),
    };
}
