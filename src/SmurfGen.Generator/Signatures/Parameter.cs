using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Generator.Signatures;

/// <summary>An input or a result. The name has no <c>@</c>; it is empty for a result that has none.</summary>
public sealed record Scalar(string Name, TypeCode Type)
{
    public bool IsFloat => Type == TypeCode.Single;

    public bool IsReal => Casts.IsReal(Type);
}

/// <summary>How a parameter holds its inputs.</summary>
public enum Holder
{
    Value,
    Array,
    Span,
    ReadOnlySpan,
}

/// <summary>One of the method's parameters, and the run of its inputs that it holds.</summary>
/// <param name="Item">Its name, and its type or that of its elements.</param>
/// <param name="First">Its first input.</param>
/// <param name="Holder">Whether it is one value or several.</param>
/// <param name="Length">Its number of inputs.</param>
public sealed record Parameter(Scalar Item, int First, Holder Holder = Holder.Value, int Length = 1)
{
    /// <summary>
    /// All the inputs. An element has its array's name and its index, and gives way to any other name.
    /// </summary>
    public static EquatableArray<Scalar> Inputs(IReadOnlyList<Parameter> parameters)
    {
        HashSet<string> taken = [.. parameters.Select(parameter => parameter.Item.Name)];
        return
        [
            .. parameters.SelectMany(parameter => parameter.Holder == Holder.Value
                ? [parameter.Item]
                : Arrays.Of(
                    parameter.Length, index => parameter.Item with { Name = Free($"{parameter.Item.Name}{index}") })),
        ];

        string Free(string name) => taken.Add(name) ? name : Free(name + "_");
    }

    public bool Holds(int input) => input >= First && input < First + Length;
}
