using System.Globalization;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Functions.Requirements;

/// <summary>An input, in a problem's text.</summary>
public sealed record InputName(int Input);

/// <summary>
/// A setting with a value, in a problem's text. The value is a number, a range, or a name in lowercase with hyphens.
/// </summary>
public sealed record Assignment(Setting Setting, object Value);

/// <summary>A value for every input, in a problem's text.</summary>
/// <param name="Values">The values.</param>
/// <param name="AsTest">Whether to write it as a condition that holds only there.</param>
public sealed record Point(EquatableArray<double> Values, bool AsTest = false);

/// <summary>One of the functions that every front end has, by its name in C#.</summary>
public sealed record MathFunction(string Name);

/// <summary>A front end's names for what problems speak of.</summary>
public abstract class Vocabulary(IReadOnlyList<string> inputs)
{
    /// <summary>The text on one line, however it is broken in our source.</summary>
    public string Say(FormattableString text) => string.Format(
        CultureInfo.InvariantCulture,
        text.Format.Replace("\r", "").Replace('\n', ' '),
        [.. text.GetArguments().Select(Word)]);

    protected abstract string Name(Setting setting);

    protected abstract string Name(MathFunction function);

    protected abstract string Assign(Setting setting, object value);

    private object? Word(object? argument) => argument switch
    {
        Setting setting => Name(setting),
        IEnumerable<Setting> settings => Words.List([.. settings.Select(Name)]),
        MathFunction function => Name(function),
        Assignment(var setting, var value) => Assign(setting, value),
        InputName(var input) => $"'{inputs[input]}'",
        Point(var values, var asTest) => string.Join(
            asTest
                ? " && "
                : ", ", inputs.Zip(values, (name, x) => $"{name} {(asTest ? "==" : "=")} {NumberText.Exact(x)}")),
        FormattableString inner => Say(inner),
        double number => NumberText.Exact(number),
        _ => argument,
    };
}
