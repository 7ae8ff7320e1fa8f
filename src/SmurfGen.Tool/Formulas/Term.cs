namespace SmurfGen.Tool.Formulas;

/// <summary>C# of type double or bool. A comparison counts as 1 or 0, and any number but 0 as true.</summary>
/// <param name="Code">The expression.</param>
/// <param name="IsTruth">Whether its type is bool.</param>
internal sealed record Term(string Code, bool IsTruth = false)
{
    /// <summary>Whether C would give it an integer type.</summary>
    public bool IsInteger { get; init; } = IsTruth;

    /// <summary>Whether NumPy would hold it as a truth value, as it does a product of those.</summary>
    public bool IsFlag { get; init; } = IsTruth;

    /// <summary>Whether its outermost operator is one that languages rank differently against &amp; and |.</summary>
    public bool IsLoose { get; init; }

    public string Number => IsTruth ? $"({Code} ? 1d : 0d)" : Code;

    public string Truth => IsTruth ? Code : $"({Code} != 0)";

    public static Term Call(string function, params Term[] arguments) =>
        new(FormulaFunctions.Call(function, [.. arguments.Select(argument => argument.Number)])!);

    public Term Bracketed() => this with { Code = $"({Code})", IsLoose = false };

    public Term AsReal() => this with { IsInteger = false };

    public Term Not() => new($"(!{Truth})", IsTruth: true);

    public Term And(Term other) => new($"({Truth} && {other.Truth})", IsTruth: true);

    public Term Or(Term other) => new($"({Truth} || {other.Truth})", IsTruth: true);

    public Term Choose(Term whenTrue, Term whenFalse) => new($"({Truth} ? {whenTrue.Number} : {whenFalse.Number})")
    {
        IsInteger = whenTrue.IsInteger && whenFalse.IsInteger,
        IsFlag = whenTrue.IsFlag && whenFalse.IsFlag,
    };
}
