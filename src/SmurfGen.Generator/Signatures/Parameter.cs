using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Generator.Signatures;

/// <summary>An enum that a method takes or gives.</summary>
/// <param name="Name">Its full name as C# source.</param>
/// <param name="Values">The values of its members, in order.</param>
public sealed record EnumType(string Name, EquatableArray<long> Values)
{
    public Interval Span => Interval.Spanning(Values.Select(value => (double)value));

    /// <summary>The member that is next at or below a number, or else the least.</summary>
    public long MemberFor(double number) =>
        Values.Where(value => value <= number).DefaultIfEmpty(Values.Count > 0 ? Values[0] : 0).Last();

    /// <summary>Each run of numbers that are no member's.</summary>
    public IEnumerable<(long First, long Last)> Gaps
    {
        get
        {
            const long Far = 1 << FixedFormat.MaxBits;
            EquatableArray<long> values = Values;
            IEnumerable<(long First, long Last)> above =
                values.Select((value, at) => (value + 1, at + 1 < values.Count ? values[at + 1] - 1 : Far));
            return values.Take(1).Select(least => (First: -Far, Last: least - 1))
                .Concat(above.Where(gap => gap.First <= gap.Last));
        }
    }
}

/// <summary>Some numbers at an input that are no members of its enum.</summary>
public sealed record EnumGap(int Input, long First, long Last);

/// <summary>An input or a result. The name has no <c>@</c>; it is empty for a result that has none.</summary>
public sealed record Scalar(string Name, TypeCode Type)
{
    /// <summary>Null unless it is an enum, whose underlying type is then its <see cref="Type"/>.</summary>
    public EnumType? Enum { get; init; }

    /// <summary>For a result that is an <c>out</c> parameter, that parameter's name and place.</summary>
    public (string Name, int Ordinal)? Out { get; init; }

    /// <summary>The numbers that its type can hold.</summary>
    public Interval Range => Type == TypeCode.Boolean ? Interval.Unit : Integers.RangeOf(Type);

    /// <summary>Whether its type is too wide for a port, so that an attribute must say how wide it is.</summary>
    public bool NeedsWidth => Enum is null && Type is TypeCode.Int32 or TypeCode.UInt32 or TypeCode.Int64;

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
