using SmurfGen.Core.Circuits;
using SmurfGen.Tool.Loading;
using SmurfGen.Tool.Output;
using static System.FormattableString;
using static System.Net.WebUtility;

namespace SmurfGen.Tool.Reports;

/// <summary>
/// Draws a circuit's blocks from its inputs down to its results, each in the row below its last argument.
/// </summary>
internal static class BlockDiagram
{
    // In pixels.
    private const int BlockWidth = 150;
    private const int BlockHeight = 56;
    private const int PortWidth = 64;
    private const int PortHeight = 24;
    private const int Gap = 10;
    private const int RowHeight = 96;
    private const int LineHeight = 16;

    // A longer name is cut short in its box, and given whole in its tooltip.
    private const int LongestPortName = 8;

    public static string Percent(double? share) => share is { } known ? Invariant($"{100 * known:0.#}%") : "unknown";

    public static string Svg(Subject subject, BlockFacts[] facts)
    {
        Circuit circuit = subject.Circuit;
        List<Box> boxes = [.. subject.Inputs.Select(name => Port(name, []))];
        List<Box> owners = [.. boxes];
        foreach ((Block block, BlockFacts fact) in circuit.Blocks.Zip(facts))
        {
            string[] lines =
            [
                fact.Name,
                string.Join(", ", fact.Formats) + (fact.Clocks == 0 ? "; no clock" : $"; {fact.Clocks} clocks"),
                $"area {Percent(fact.AreaShare)}"
                    + (fact.ErrorShare is null ? "" : $", error {Percent(fact.ErrorShare)}"),
            ];
            boxes.Add(new Box(lines, fact.Description, [.. block.Arguments.Select(link => owners[link.Index])])
            {
                IsFitted = block is FittedBlock or Series,
            });
            owners.AddRange(block.Formats.Select(_ => boxes[^1]));
        }

        boxes.AddRange(subject.Outputs.Zip(circuit.Results, (name, result) => Port(name, [owners[result.Link.Index]])));
        int width = boxes.GroupBy(box => box.Row).Max(row => row.Sum(box => box.Width + Gap));
        foreach (IGrouping<int, Box> row in boxes.GroupBy(box => box.Row).OrderBy(row => row.Key))
        {
            // Each box goes near the middle of those that it reads, which keeps most lines from crossing.
            int left = (width - row.Sum(box => box.Width + Gap) + Gap) / 2;
            foreach (Box box in row.OrderBy(box => box.Reads.Select(read => read.Middle).DefaultIfEmpty().Average()))
            {
                box.Left = left;
                left = left + box.Width + Gap;
            }
        }

        int height = boxes.Max(box => box.Top + box.Height) + Gap;
        return string.Join("\n", [
            $"<svg viewBox=\"0 0 {width} {height}\" style=\"width: {width}px\" role=\"img\" aria-label=\"The blocks\" "
                + "font-size=\"12\" text-anchor=\"middle\">",
            .. boxes.SelectMany(box => box.Reads.Distinct().Select(read => Line(read, box))),
            .. boxes.Select(Draw),
            "</svg>"]);
    }

    private static Box Port(string name, Box[] reads) => new(
        [
            name.Length > LongestPortName
                ? "…" + string.Concat(name.EnumerateRunes().TakeLast(LongestPortName - 1))
                : name,
        ],
        name,
        reads);

    private static string Line(Box from, Box to)
    {
        int start = from.Top + from.Height;
        int bend = (from.Top + from.Height + to.Top) / 2;
        return $"<path d=\"M{from.Middle} {start} C{from.Middle} {bend} {to.Middle} {bend} {to.Middle} {to.Top}\" "
            + "fill=\"none\" stroke=\"#8a8f98\"/>";
    }

    private static string Draw(Box box) =>
        $"<g><title>{HtmlEncode(box.Tooltip)}</title><rect x=\"{box.Left}\" y=\"{box.Top}\" width=\"{box.Width}\" "
        + $"height=\"{box.Height}\" rx=\"5\" fill=\"{box.Colour}\" stroke=\"#555\"/>"
        + string.Concat(box.Lines.Select((line, index) =>
            $"<text x=\"{box.Middle}\" y=\"{box.Top + (LineHeight * (index + 1))}\">{HtmlEncode(line)}</text>"))
        + "</g>";

    private sealed class Box(string[] lines, string tooltip, Box[] reads)
    {
        public string[] Lines => lines;

        public string Tooltip => tooltip;

        public Box[] Reads => reads;

        public bool IsFitted { get; init; }

        public bool IsPort => lines.Length == 1;

        /// <summary>Only inputs are in the first row.</summary>
        public int Row { get; } = reads.Select(read => read.Row + 1).DefaultIfEmpty(lines.Length == 1 ? 0 : 1).Max();

        public string Colour => IsFitted ? "#fdebd3" : IsPort ? "white" : "#e4eefa";

        public int Left { get; set; }

        public int Top => Row == 0 ? Gap : (Row * RowHeight) + Gap + PortHeight - BlockHeight + Gap;

        public int Width => IsPort ? PortWidth : BlockWidth;

        public int Height => IsPort ? PortHeight : BlockHeight;

        public int Middle => Left + (Width / 2);
    }
}
