using Microsoft.CodeAnalysis;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>The members of arrays and spans.</summary>
internal sealed class SequenceMembers(Frame frame, IMethodSymbol method, SyntaxNode at)
{
    private Assembler Code => frame.Code;

    private Sequences Sequences => frame.Sequences;

    private Storage Result =>
        frame.Storage(method.MethodKind == MethodKind.Constructor ? method.ContainingType : method.ReturnType, at);

    public static Emitter? Find(Frame frame, IMethodSymbol method, string owner, SyntaxNode at)
    {
        var members = new SequenceMembers(frame, method, at);
        string parameters = string.Concat(method.OriginalDefinition.Parameters.Select(Letter));
        return owner switch
        {
            "System.Array" or "System.Collections.Generic.IReadOnlyCollection" => members.OfArray(parameters),
            "System.Span" or "System.ReadOnlySpan" or "System.MemoryExtensions" => members.OfSpan(parameters),
            "System.Collections.Immutable.ImmutableArray" => members.OfImmutableArray(parameters),
            LinqMembers.Owner => new LinqMembers(frame, method, at).Find(parameters),
            "MathNet.Numerics.Polynomial" when (method.Name, parameters) is ("Evaluate", "ds") => members.Horner,
            _ => null,
        };
    }

    /// <summary>
    /// Tells overloads apart: s for a sequence, i for an integer, d a double, t an element, r a range, f a function.
    /// </summary>
    private static char Letter(IParameterSymbol parameter) => parameter.Type switch
    {
        _ when parameter.RefKind != RefKind.None => '?',
        IArrayTypeSymbol or { Name: "Array" or "Span" or "ReadOnlySpan" or "IEnumerable" } => 's',
        { Name: "Int32" or "Int64" } => 'i',
        { Name: "Double" } => 'd',
        ITypeParameterSymbol => 't',
        { Name: "Range" } => 'r',
        { Name: "Func" } => 'f',
        _ => '?',
    };

    private Emitter? OfArray(string parameters) => (method.Name, parameters) switch
    {
        ("get_Length" or "get_LongLength" or "get_Count", "") => v => new Value(Sequences.Length(v[0]), Result),
        ("get_Rank", "") => v => frame.Int(Code.Constant(v[0].Storage.Rank)),
        ("GetLength", "i") => v => frame.Int(Sequences.Dimension(v[0], v[1].Register)),
        ("GetUpperBound", "i") =>
            v => frame.Int(Code.Long(Op.Subtract, Sequences.Dimension(v[0], v[1].Register), Code.Constant(1))),
        ("Empty", "") => _ => new Value(Sequences.Allocate(Code.Constant(0), frame.Element(Result, at)).Array, Result),
        ("CopyTo", "si") => v => Copy(Whole(v[0]), Part(v[1], v[2])),
        ("Copy", "ssi") => v => Copy(Part(v[0], frame.Int(Code.Constant(0)), v[2]), Whole(v[1])),
        ("Copy", "sisii") => v => Copy(Part(v[0], v[1], v[4]), Part(v[2], v[3])),
        ("Clear", "s") => v => Fill(Whole(v[0]), null),
        ("Clear", "sii") => v => Fill(Part(v[0], v[1], v[2]), null),
        ("Fill", "st") => v => Fill(Whole(v[0]), v[1]),
        _ => Algorithm(parameters),
    };

    private Emitter? OfSpan(string parameters) => (method.Name, parameters) switch
    {
        ("get_Length", "") => v => frame.Int(Sequences.Length(v[0])),
        ("get_IsEmpty", "") => v => frame.Bool(Code.Compute(Op.Equal, Sequences.Length(v[0]), Code.Constant(0))),
        ("get_Empty", "") => _ => frame.Default(Result),
        (".ctor" or "AsSpan", "s") => v => frame.Conversions.Convert(v[0], Result, Overflow.Wrap, at),
        ("Slice", "i") or ("AsSpan", "si") => v => new Value(Part(v[0], v[1]).Register, Result),
        ("Slice", "ii") or (".ctor" or "AsSpan", "sii") => v => new Value(Part(v[0], v[1], v[2]).Register, Result),
        ("AsSpan", "sr") => v => new Value(Sequences.Cut(Whole(v[0]), v[1]).Register, Result),
        ("ToArray", "") => v => new Value(Sequences.ToArray(Whole(v[0])), Result),
        ("CopyTo", "s" or "ss") => v => Copy(Whole(v[0]), Whole(v[1])),
        ("Clear", "") => v => Fill(Whole(v[0]), null),
        ("Fill", "t") => v => Fill(Whole(v[0]), v[1]),
        _ => Algorithm(parameters),
    };

    private Emitter? OfImmutableArray(string parameters) => (method.Name, parameters) switch
    {
        ("get_Length", "") => v => frame.Int(Sequences.Length(v[0])),
        ("AsSpan", "") => v => frame.Conversions.Convert(v[0], Result, Overflow.Wrap, at),
        ("Create" or "ToImmutableArray", "s") =>
            v => new Value(Sequences.ToArray(Sequences.Whole(v[0], at, allowNull: method.Name == "Create")), Result),
        ("Create", "t" or "tt" or "ttt" or "tttt") => v => new Value(Sequences.ToArray(Sequences.Of(v)), Result),
        _ => null,
    };

    private Emitter? Algorithm(string parameters) => (method.Name, parameters) switch
    {
        ("Sort", "s") => v => Run(SpanAlgorithm.Sort, Whole(v[0])),
        ("Reverse", "s") => v => Run(SpanAlgorithm.Reverse, Whole(v[0])),
        ("BinarySearch", "st") => v => Run(SpanAlgorithm.BinarySearch, Whole(v[0]), v[1]),
        _ => null,
    };

    private Slice Whole(Value sequence) => Sequences.Whole(sequence, at);

    private Slice Part(Value sequence, Value start, Value? length = null) =>
        Sequences.Part(Whole(sequence), start.Register, length?.Register);

    private Value Copy(Slice source, Slice target)
    {
        if (!ReferenceEquals(source.Element, target.Element))
        {
            throw Refusals.Conversion(at, source.Element.Type, target.Element.Type);
        }

        Sequences.CopyTo(source, target);
        return frame.Nothing;
    }

    private Value Fill(Slice items, Value? value)
    {
        Value filler = value ?? frame.Default(items.Element);
        Code.Repeat(items.Length, index => frame.Places.Store(Sequences.At(items, index), filler));
        return frame.Nothing;
    }

    private Value Run(SpanAlgorithm algorithm, Slice items, Value? sought = null) =>
        Sequences.Run(algorithm, items, sought, Result) ?? throw Refusals.NoSource(at, method);

    private Value Horner(Value[] operands)
    {
        Slice coefficients = Whole(operands[1]);
        int sum = Code.Constant(0);
        int last = Code.Long(Op.Subtract, coefficients.Length, Code.Constant(1));
        Code.Repeat(coefficients.Length, index =>
        {
            Code.When(true, index, () => Code.Emit(Op.MultiplyReal, sum, sum, operands[0].Register));
            Value next = frame.Places.Load(Sequences.At(coefficients, Code.Long(Op.Subtract, last, index)));
            Code.Emit(Op.AddReal, sum, sum, next.Register);
        });
        return new Value(sum, Result);
    }
}
