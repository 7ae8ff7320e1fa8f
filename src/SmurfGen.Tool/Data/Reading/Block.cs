namespace SmurfGen.Tool.Data.Reading;

/// <summary>
/// Rows of values with no text between them. Comments and blank lines end a block only where its sweep starts again.
/// </summary>
internal sealed class Block
{
    // This many rows show a sweep, or a table of some other width.
    private const int FewestRows = 3;

    // A header is looked for among this many lines of text.
    private const int MostAbove = 200;

    private readonly Pattern pattern;

    // Where the first column has come to, and the way that it has gone on every row; 0 if there is no one way.
    private double? end;
    private int way;

    // Until it is known for a table: the rows that fit the pattern, and those of numbers that have another width.
    private int fitting;
    private int others;

    private Block(Pattern pattern, Row first, Row[] above)
    {
        this.pattern = pattern;
        First = first;
        Last = first;
        Above = above;
    }

    /// <summary>The nearest lines between it and the block before, in order.</summary>
    public Row[] Above { get; }

    /// <summary>The first line after it that is no comment or rule line.</summary>
    public Row? Below { get; private set; }

    public Row First { get; }

    public Row Last { get; private set; }

    public int Rows { get; private set; }

    /// <summary>Whether it is a table, or has a row that fits the pattern.</summary>
    public bool Counts => IsTable || fitting > 0;

    /// <summary>Whether it is too much to be a line of a preamble that happens to hold numbers.</summary>
    public bool IsTable => fitting > 1 || others >= FewestRows;

    /// <summary>
    /// A file's blocks, and its longest run of other lines with several numbers, such as labelled rows.
    /// </summary>
    public static (List<Block> Blocks, (int First, int Last, int Rows) Rival) Find(
        IEnumerable<Row> rows, Pattern pattern, DataRequest request)
    {
        List<Block> blocks = [];
        Queue<Row> above = [];
        (int First, int Last, int Rows) run = default;
        (int First, int Last, int Rows) rival = default;
        foreach (Row row in rows.TakeWhile(row => !(row.Line > request.Lines?.Last)))
        {
            Block? block = blocks.Count > 0 ? blocks[^1] : null;
            bool isValues = pattern.IsValues(row);
            if (isValues && request.Allows(row.Line))
            {
                if (block is not { Below: null }
                    || (row.Line > block.Last.LastLine + 1 && (!block.Counts || block.StartsAgainAt(row))))
                {
                    block = new Block(pattern, row, [.. above]);
                    blocks.Add(block);
                }

                block.Add(row);
                above.Clear();
                run = default;
                continue;
            }

            if (!isValues)
            {
                above.Enqueue(row);
                if (above.Count > MostAbove)
                {
                    above.Dequeue();
                }
            }

            if (!row.IsComment && !row.IsRuleLine && request.Allows(row.Line))
            {
                block?.Below ??= row;
                run = row.NumberCells.Skip(1).Any()
                    ? (run.Rows > 0 ? run.First : row.Line, row.Line, run.Rows + 1)
                    : default;
                if (run.Rows > rival.Rows && run.Rows >= FewestRows)
                {
                    rival = run;
                }
            }
        }

        return (blocks, rival);
    }

    /// <summary>Whether a row takes the first column further in the one way that it has gone.</summary>
    public bool GoesOnAt(Row row) => way != 0 && way * (Sweep(row) - end) > 0;

    /// <summary>Whether a row takes the first column back, with no other column to tell the two sweeps apart.</summary>
    public bool StartsAgainAt(Row row) => Rows >= FewestRows && way * (Sweep(row) - end) < 0
        && !Array.Exists(pattern.Columns, c => First[c].SequenceEqual(Last[c]) && !row[c].SequenceEqual(Last[c]));

    private double? Sweep(Row row) => Numbers.Guess(row[pattern.Columns[0]]);

    private void Add(Row row)
    {
        if (Rows <= 1 || way != 0)
        {
            double? now = Sweep(row);
            int step = Math.Sign((now - end) ?? 0);
            way = Rows <= 1 || step == way ? step : 0;
            end = now;
        }

        if (!IsTable)
        {
            bool fits = pattern.Fits(row);
            fitting += fits ? 1 : 0;
            others += !fits && row.Count > 1 && row.NumberCells.Count() == row.Count ? 1 : 0;
        }

        Last = row;
        Rows++;
    }
}
