using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Data;

/// <summary>One column of a file.</summary>
/// <param name="Name">Its heading without the unit, as letters, digits and underscores. No two are alike.</param>
/// <param name="Heading">Its heading as written, on one line.</param>
/// <param name="Values">A finite number for each row.</param>
internal sealed record DataColumn(string Name, string Heading, double[] Values)
{
    /// <summary>Its number in the file, from 1; null for a step, or for the top and the body of a map.</summary>
    public int? Column { get; init; }
}

/// <summary>Where in a file a table was found.</summary>
/// <param name="HeaderLine">Null if it has no header.</param>
/// <param name="FirstLine">Of its rows of values.</param>
/// <param name="LastLine">Of the same.</param>
/// <param name="Columns">In words, which columns were taken.</param>
internal sealed record Provenance(int? HeaderLine, int FirstLine, int LastLine, string Columns);

/// <summary>The chosen columns of a file, in the order in which they were chosen.</summary>
/// <param name="Inputs">At least one.</param>
/// <param name="Results">At least one.</param>
/// <param name="Rows">The number that a spreadsheet shows beside each row of values. There is at least one.</param>
/// <param name="Warnings">What was left out or guessed.</param>
/// <param name="Provenance">Where the rows were found.</param>
internal sealed record Measurements(
    IReadOnlyList<DataColumn> Inputs,
    IReadOnlyList<DataColumn> Results,
    int[] Rows,
    IReadOnlyList<Message> Warnings,
    Provenance Provenance);
