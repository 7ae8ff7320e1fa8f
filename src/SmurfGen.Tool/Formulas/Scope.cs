namespace SmurfGen.Tool.Formulas;

/// <summary>What a formula's names stand for: inputs, intermediate values and constants.</summary>
internal sealed class Scope(FormulaTokens tokens, IReadOnlyList<string>? declared)
{
    private readonly Dictionary<string, (Token Name, Term Value)> locals = [];

    /// <summary>Every use of an input.</summary>
    public List<Token> Variables { get; } = [];

    /// <summary>Every use of a constant.</summary>
    public List<Token> Constants { get; } = [];

    /// <summary>The assignments whose value nothing has read.</summary>
    public List<Token> Unused { get; } = [];

    /// <summary>The C# statements that declare the intermediate values.</summary>
    public List<string> Steps { get; } = [];

    public bool IsAssigned(string name) => locals.ContainsKey(name);

    /// <summary>Whether the formula itself gives the name a meaning.</summary>
    public bool Defines(Token name) =>
        !(tokens.IsCode && name.Library.Length > 0) && (IsAssigned(name.Text) || declared?.Contains(name.Text) == true);

    /// <summary>A function's parameters hide whatever had their names before it.</summary>
    public void Forget(IEnumerable<string> names) => names.ToList().ForEach(name => locals.Remove(name));

    public void Assign(Token name, Term value)
    {
        // As in x = 2x - 1, a name may be an input in its own value, but not before.
        if (!Defines(name) && Variables.Concat(Constants).FirstOrDefault(use =>
            use.Text == name.Text && use.Library.Length == 0 && use.Start < name.Start) is { } early)
        {
            throw tokens.Error(early, $"'{name.Text}' is used before it is given a value. Move that step up.");
        }

        // No input begins with an underscore.
        string local = $"_{Steps.Count}";
        Steps.Add($"{(value.IsTruth ? "bool" : "double")} {local} = {value.Code};");
        locals[name.Text] = (name, value with { Code = local, IsLoose = false });
        Unused.Add(name);
    }

    public Term Read(Token name)
    {
        if (Defines(name) && locals.TryGetValue(name.Text, out (Token Name, Term Value) local))
        {
            Unused.Remove(local.Name);
            return local.Value;
        }

        if (!Defines(name) && FormulaConstants.Find(name, tokens) is { } constant)
        {
            Constants.Add(name);
            return constant;
        }

        if (tokens.IsCode && name.Library.Length > 0)
        {
            throw tokens.Error(name, $"'{name.Library}{name.Text}' is not a known constant. Write its value.");
        }

        Variables.Add(name);
        return new Term("@" + name.Text);
    }
}
