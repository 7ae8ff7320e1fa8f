namespace SmurfGen.Tool.Formulas;

/// <summary>C# of type double or bool. A comparison counts as 1 or 0, and any number but 0 as true.</summary>
/// <param name="Code">The expression.</param>
/// <param name="IsTruth">Whether its type is bool.</param>
/// <param name="IsInteger">Whether C would give it an integer type.</param>
internal sealed record Term(string Code, bool IsTruth = false, bool IsInteger = false)
{
    public string Number => IsTruth ? $"({Code} ? 1d : 0d)" : Code;

    public string Truth => IsTruth ? Code : $"({Code} != 0)";

    public static Term Call(string function, params Term[] arguments) =>
        new(FormulaFunctions.Call(function, [.. arguments.Select(argument => argument.Number)])!);

    public Term Not() => new($"(!{Truth})", IsTruth: true);

    public Term And(Term other) => new($"({Truth} && {other.Truth})", IsTruth: true);

    public Term Or(Term other) => new($"({Truth} || {other.Truth})", IsTruth: true);

    public Term Choose(Term whenTrue, Term whenFalse) => new($"({Truth} ? {whenTrue.Number} : {whenFalse.Number})");

    public Term Apply(string symbol, Term right) =>
        new($"{Number} {symbol} {right.Number}", IsInteger: IsInteger && right.IsInteger);
}
