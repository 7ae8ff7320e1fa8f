using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Netlists;

/// <summary>
/// What a netlist is spelled for. Both give the same results on every clock. Gates want some tables split or reordered
/// and bits chosen by multiplexers, where software would rather index the table as it is stored, and the bits.
/// </summary>
public enum Medium
{
    Gates,
    Software,

    /// <summary>As for gates, but products and differences are left as operators, for a target to spell.</summary>
    Operators,
}

/// <summary>Collects statements in reading order, and keeps those on which an output depends.</summary>
public sealed class NetlistBuilder(Medium medium = Medium.Gates)
{
    private readonly List<Signal> inputs = [];
    private readonly List<Signal> outputs = [];
    private readonly List<(Statement Statement, int Paragraph)> statements = [];
    private readonly List<string> comments = [""];
    private readonly SortedList<int, string> headings = [];
    private string scope = "";

    public Medium Medium => medium;

    /// <summary>The <see cref="Statement.Origin"/> of the statements that are added from now on.</summary>
    public string Origin { get; set; } = "";

    /// <summary>Builds a part whose wires, tables and registers have names that begin with a scope's, if any.</summary>
    public T Within<T>(string name, Func<T> build)
    {
        string outer = scope;
        scope += name.Length > 0 ? name + "_" : "";
        T part = build();
        scope = outer;
        return part;
    }

    /// <summary>A signal of the present scope, for <see cref="Register"/> to drive.</summary>
    public Signal Declare(string name, int bits) => new(scope + name, bits);

    /// <summary>Begins a paragraph. Its comment goes with the first of its statements that is kept.</summary>
    public void Paragraph(string comment) => comments.Add(comment);

    /// <summary>
    /// Begins a section, whose heading comes before the comment of the first of its paragraphs that is kept.
    /// </summary>
    public void Heading(string heading)
    {
        headings[comments.Count] = heading;
        comments.Add("");
    }

    /// <summary>Goes on in the paragraph and the block of another netlist's statement.</summary>
    public void Follow(Statement statement)
    {
        if (statement.Comment.Length > 0 && statement.Origin != Origin)
        {
            Heading(statement.Comment);
        }
        else if (statement.Comment.Length > 0)
        {
            Paragraph(statement.Comment);
        }

        Origin = statement.Origin;
    }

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
    public Expression Wire(string name, Expression value) => value is Constant or Signal
        ? value
        : Add(new Wire(Declare(name, value.Bits) with { Bound = value.Largest }, value));

    /// <summary>The whole product of two named words, each of at least two bits.</summary>
    public Expression Multiply(string name, Expression left, Expression right, bool signed) =>
        Wire(name, Multiplication.Of(left, right, signed));

    /// <summary>Looks an entry up by digits, the least significant first.</summary>
    public Expression Table(
        string name, int bits, IEnumerable<(Expression Digit, int Radix)> digits, IReadOnlyList<int> entries)
    {
        (Expression Digit, int Radix)[] used = [.. digits.Where(digit => digit.Radix > 1)];
        bool isKnown = used.All(digit => digit.Digit is Constant);
        if (isKnown || entries.All(entry => entry == entries[0]))
        {
            long index = isKnown
                ? Enumerable.Reverse(used).Aggregate(0L, (high, d) => (high * d.Radix) + d.Digit.Evaluate(_ => 0))
                : 0;
            return new Constant(bits, 0).Literal(entries[(int)index]);
        }

        EquatableArray<Selector> selectors =
        [
            .. used.Select((digit, index) => new Selector(
                digit.Digit as Signal
                    ?? Add(new Wire(Declare($"{name}_digit{index}", digit.Digit.Bits), digit.Digit)),
                digit.Radix)),
        ];
        return Add(new Table(Declare(name, bits), selectors, [.. entries]));
    }

    /// <summary>Drives a register, which earlier statements may already have read.</summary>
    public Signal Register(Signal signal, long initial, bool resets, params Rule[] rules)
    {
        Rule[] possible = [.. rules.Where(rule => rule.When != Expression.Zero)];
        int certain = Array.FindIndex(possible, rule => rule.When == Expression.One);
        return Add(new Register(signal, initial, resets, [.. certain < 0 ? possible : possible.Take(certain + 1)]));
    }

    /// <summary>Adds a statement as it is, whatever the scope.</summary>
    public Signal Add(Statement statement)
    {
        statements.Add((Origin.Length == 0 ? statement : statement with { Origin = Origin }, comments.Count - 1));
        return statement.Signal;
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

        int lastHeading = -1;
        IEnumerable<Statement> kept = statements.Where(entry => needed.Contains(entry.Statement.Signal))
            .GroupBy(entry => entry.Paragraph, entry => entry.Statement)
            .SelectMany(paragraph => paragraph.Select((statement, index) =>
                index == 0 ? statement with { Comment = CommentOn(paragraph.Key) } : statement));
        return new Netlist([.. inputs], [.. outputs], [.. kept]);

        string CommentOn(int paragraph)
        {
            int earlier = lastHeading;
            lastHeading = headings.Keys.Where(start => start <= paragraph).DefaultIfEmpty(-1).Last();
            return lastHeading == earlier
                ? comments[paragraph]
                : $"{headings[lastHeading]}\n{comments[paragraph]}".TrimEnd();
        }
    }
}
