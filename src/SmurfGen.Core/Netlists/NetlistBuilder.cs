namespace SmurfGen.Core.Netlists;

/// <summary>Collects statements in reading order, and keeps those on which an output depends.</summary>
public sealed class NetlistBuilder
{
    private readonly List<Signal> inputs = [];
    private readonly List<Signal> outputs = [];
    private readonly List<(Statement Statement, int Paragraph)> statements = [];
    private readonly List<string> comments = [""];

    /// <summary>Begins a paragraph. Its comment goes with the first of its statements that is kept.</summary>
    public void Paragraph(string comment) => comments.Add(comment);

    public Signal Input(string name, int bits, bool signed = false)
    {
        inputs.Add(new Signal(name, bits) { IsSigned = signed });
        return inputs[inputs.Count - 1];
    }

    public Signal Output(string name, Expression value, bool signed = false)
    {
        var port = new Signal(name, value.Bits) { IsSigned = signed };
        outputs.Add(port);
        return Add(new Wire(port, value));
    }

    /// <summary>Names a value, unless it is a constant or has a name already.</summary>
    public Expression Wire(string name, Expression value) =>
        value is Constant or Signal ? value : Add(new Wire(new Signal(name, value.Bits), value));

    /// <summary>Looks an entry up by digits, the least significant first.</summary>
    public Expression Table(
        string name, int bits, IEnumerable<(Expression Digit, int Radix)> digits, IReadOnlyList<int> entries)
    {
        if (entries.All(entry => entry == entries[0]))
        {
            return new Constant(bits, entries[0]);
        }

        EquatableArray<Selector> selectors =
        [
            .. digits.Where(digit => digit.Radix > 1).Select((digit, index) => new Selector(
                digit.Digit as Signal
                    ?? Add(new Wire(new Signal($"{name}_digit{index}", digit.Digit.Bits), digit.Digit)),
                digit.Radix)),
        ];
        return Add(new Table(new Signal(name, bits), selectors, [.. entries]));
    }

    /// <summary>Drives a register, which earlier statements may already have read.</summary>
    public Signal Register(Signal signal, long initial, bool resets, params Rule[] rules)
    {
        Rule[] possible = [.. rules.Where(rule => rule.When != Expression.Zero)];
        int certain = Array.FindIndex(possible, rule => rule.When == Expression.One);
        return Add(new Register(signal, initial, resets, [.. certain < 0 ? possible : possible.Take(certain + 1)]));
    }

    public Netlist Build()
    {
        Dictionary<Signal, Statement> drivers = statements.ToDictionary(s => s.Statement.Signal, s => s.Statement);
        var needed = new HashSet<Signal>();
        for (var pending = new Stack<Signal>(outputs); pending.Count > 0;)
        {
            Signal signal = pending.Pop();
            if (needed.Add(signal) && drivers.TryGetValue(signal, out Statement? driver))
            {
                driver.Sources.ToList().ForEach(pending.Push);
            }
        }

        IEnumerable<Statement> kept = statements.Where(entry => needed.Contains(entry.Statement.Signal))
            .GroupBy(entry => entry.Paragraph, entry => entry.Statement)
            .SelectMany(paragraph => paragraph.Select((statement, index) =>
                index == 0 ? statement with { Comment = comments[paragraph.Key] } : statement));
        return new Netlist([.. inputs], [.. outputs], [.. kept]);
    }

    private Signal Add(Statement statement)
    {
        statements.Add((statement, comments.Count - 1));
        return statement.Signal;
    }
}
