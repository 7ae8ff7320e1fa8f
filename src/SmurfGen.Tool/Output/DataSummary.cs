using System.Text.Json;
using SmurfGen.Core.Backends;
using SmurfGen.Core.Text;
using SmurfGen.Core.Verification;
using SmurfGen.Tool.Data;
using SmurfGen.Tool.Loading;

namespace SmurfGen.Tool.Output;

/// <summary>What is said about a circuit from data, beyond what is said about any circuit.</summary>
internal static class DataSummary
{
    /// <summary>Sentences on what the errors mean and what limits them; none for a function.</summary>
    public static IEnumerable<string> Notes(Subject subject)
    {
        Accuracy accuracy = subject.Design.Accuracy;
        if (subject.Reference is not DataFunction { HeldOut: var held } data)
        {
            // A saved design has the errors, but not the rows.
            return Facts.OfData(accuracy)
                .Select(means => $"The largest error is {Facts.Search(subject.Design)}. {means}");
        }

        (int? header, int first, int last, string columns) = data.Table.Provenance;
        string under = header is null ? "with no header" : $"under the header in line {header}";
        string limit =
            $": noise, or too few rows, sets the limit{(subject.Settings.Monotonic ? ", unless the rows turn" : "")}";
        return
        [
            $"Read lines {first} to {last}, {under}. {columns}",
            $"Mean errors are on {held.Description}, and the largest on all {data.Rows.Count:N0}, noise included.",
            .. subject.Outputs.Select((name, output) =>
                $"A plane through {name} is off by {Size(data.Plane, output)}. The smooth fit of {name} is itself off "
                + $"by {Size(held, output)}{(held.NoiseLimits(accuracy, output) ? limit : "")}."),
        ];

        string Size(HeldOut fit, int output) => NumberText.Short(fit.Floor[output].Mean, 4)
            + CircuitSummary.OfRange(fit.Floor[output].Mean, accuracy.Outputs[output].FunctionRange);
    }

    public static IEnumerable<string> Warnings(Subject subject) => (subject.Reference as DataFunction)?.Warnings ?? [];

    /// <summary>Null for a function.</summary>
    public static object? Json(Subject subject) => subject.Reference is not DataFunction data ? null : new
    {
        Rows = data.Table.Rows.Length,
        data.Table.Provenance.HeaderLine,
        data.Table.Provenance.FirstLine,
        data.Table.Provenance.LastLine,
        InputColumns = data.Table.Inputs.Select(column => column.Column),
        ResultColumns = data.Table.Results.Select(column => column.Column),
        CheckedRows = data.HeldOut.Rows.Length,
        Validation = JsonNamingPolicy.KebabCaseLower.ConvertName(data.HeldOut.Coverage.ToString()),
        data.EmptyShare,
        Outputs = data.HeldOut.Floor.Select((floor, output) => new
        {
            PlaneMeanError = data.Plane.Floor[output].Mean,
            FitMeanError = floor.Mean,
            FitMaxError = floor.Max,
            FitMaxErrorRow = floor.Worst.Number,
            NoiseSetsLimit = data.HeldOut.NoiseLimits(subject.Design.Accuracy, output),
        }),
    };
}
