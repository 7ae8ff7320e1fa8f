using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Data;
using SmurfGen.Tool.Data.Reading;

namespace SmurfGen.Tool.Loading;

/// <summary>Reads a table of measurements, and fits the smooth function that its circuit is to follow.</summary>
internal static class DataSource
{
    private const string Title = "The data";

    // Sums and squares of larger numbers would overflow.
    private const double LargestValue = 1e150;

    public static Source Read(Request request, Terminal terminal, CancellationToken cancellation)
    {
        if (request.Methods.Count + request.Defines.Count > 0)
        {
            throw ToolException.Usage("--method and --define apply to .cs files only. Leave them out for data.");
        }

        string path = request.Sources[0];
        DataRequest data = (request.Data ?? new(path)) with { Path = path, Encoding = request.Encoding };
        Measurements table = DataFile.Read(data, cancellation);
        table.Warnings.ToList().ForEach(terminal.Report);
        Check(table);
        var module = new ModuleOptions(
            [Loader.DefaultName],
            [.. table.Inputs.Select(column => column.Name)],
            [.. table.Results.Select(column => column.Name)],
            $"{Headings(table.Results)} against {Headings(table.Inputs)}, "
            + $"from {table.Rows.Length:N0} rows of {Path.GetFileName(path)}",
            "");
        var defaults = new Settings(
            [.. table.Inputs.Select(column => new InputSettings { Domain = Span(column, request) })]);

        // Which rows count depends on the flags, so they must be sound before the fit.
        Overrides.CheckNames(request, [module]);
        Settings settings = Overrides.Apply(request, defaults, module);
        Message[] errors =
        [
            .. SettingsCheck.Of(settings, table.Results.Count)
                .Select(problem => ProblemMessages.InFlags(problem, Title, module.InputNames)),
        ];
        return errors.Length > 0
            ? throw new ToolException(errors)
            : new Source(Title, new DataFit(table, settings, cancellation).Run(terminal), defaults, module);
    }

    private static string Headings(IEnumerable<DataColumn> columns) =>
        string.Join(", ", columns.Select(column => column.Heading.Length > 0 ? column.Heading : column.Name));

    /// <summary>The span of a column, or as much of it as the input's format holds.</summary>
    private static Interval Span(DataColumn column, Request request)
    {
        var span = new Interval(column.Values.Min(), column.Values.Max());
        return Overrides.For(request.Formats, column.Name)?.Value.Range is { } held
            && held.Clamp(span.Min) < held.Clamp(span.Max)
            ? new Interval(held.Clamp(span.Min), held.Clamp(span.Max))
            : span;
    }

    private static void Check(Measurements table)
    {
        foreach (DataColumn column in table.Inputs.Concat(table.Results))
        {
            if (Array.FindIndex(column.Values, value => Math.Abs(value) > LargestValue) is >= 0 and int row)
            {
                throw new ToolException($"Row {table.Rows[row]} has {column.Values[row]} for {column.Name}, which is "
                    + "too large to fit. Correct it, remove the row, or use a larger unit.");
            }
        }

        if (table.Inputs.FirstOrDefault(column => column.Values.Min() == column.Values.Max()) is { } constant)
        {
            throw new ToolException($"The input {constant.Name} is {constant.Values[0]} in every row. "
                + $"Add rows, or choose the other columns with {DataRequest.InputsFlag}.");
        }
    }
}
