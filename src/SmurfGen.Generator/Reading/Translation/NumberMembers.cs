using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>The members of Math, of the number types and of MathNet, called directly or through generic math.</summary>
internal static class NumberMembers
{
    public static Emitter? Find(Frame frame, IMethodSymbol method, ITypeSymbol owner, SyntaxNode at)
    {
        string type = owner.FullName();
        if (!Library.Covers(type))
        {
            return null;
        }

        Storage Result() => frame.Storage(method.ReturnType, at);
        string[] parameters =
            [.. method.Parameters.Select(parameter => frame.Routine.Instance.Substitute(parameter.Type).Name)];
        Emitter? Bound(string name, Func<Storage> result)
        {
            string signature = Library.Signature(type, name, parameters);
            return Library.Find(signature) is null ? null : operands => new Value(
                frame.Code.Compute(Op.CallLibrary, frame.Calls.Pack(operands), frame.Program.Text(signature)),
                result());
        }

        Emitter? Both(string first, string second) =>
            Bound(first, () => Result().Members[0].Storage) is { } sine
            && Bound(second, () => Result().Members[1].Storage) is { } cosine
                ? v => new Value(frame.Code.Pair(sine(v).Register, cosine(v).Register), Result())
                : null;
        int IsZero(Value value) =>
            frame.Arithmetic.Compare(BinaryOperatorKind.Equals, value, frame.Default(value.Storage))!.Value;
        bool ofOwnType = parameters is [{ } only] && only == owner.Name;
        return (method.Name, method.IsStatic) switch
        {
            ("CompareTo", false) when ofOwnType => v => frame.Arithmetic.CompareTo(v[0], v[1]),
            ("Equals", false) when ofOwnType => v => frame.Bool(IsZero(frame.Arithmetic.CompareTo(v[0], v[1]))),
            (_, false) => null,
            _ when method.AssociatedSymbol is { } property => Constant(owner, property.Name) is { } constant
                ? _ => frame.Expressions.Constant(constant, Result())
                : null,
            ("IsZero", _) => v => frame.Bool(IsZero(v[0])),
            ("SinCos", _) => Both("Sin", "Cos"),
            ("SinCosPi", _) => Both("SinPi", "CosPi"),
            ("DivRem", _) when parameters.Length == 2 || method.Parameters[2].RefKind == RefKind.Out =>
                v => DivRem(frame, v, Result()),
            ("CreateChecked", _) => v => Create(frame, v[0], Result(), Overflow.Throw, at),
            ("CreateSaturating" or "ConvertToInteger", _) => v => Create(frame, v[0], Result(), Overflow.Saturate, at),
            ("CreateTruncating", _) =>
                v => Create(frame, v[0], Result(), v[0].Storage.IsReal ? Overflow.Saturate : Overflow.Wrap, at),
            ("ConvertToIntegerNative", _) => v => Native(frame, v[0], Result()),
            _ when method.Parameters.Any(parameter => parameter.RefKind != RefKind.None) => null,
            _ => Bound(method.Name, Result),
        };
    }

    /// <summary>A property such as T.One or T.Pi.</summary>
    private static object? Constant(ITypeSymbol owner, string name) => name switch
    {
        "Zero" or "AdditiveIdentity" => 0,
        "One" or "MultiplicativeIdentity" => 1,
        "NegativeOne" => -1,
        _ => owner.GetMembers(name).OfType<IFieldSymbol>().FirstOrDefault()?.ConstantValue,
    };

    private static Value Create(Frame frame, Value value, Storage result, Overflow overflow, SyntaxNode at) =>
        value.Storage.Form == Form.Number
            ? frame.Conversions.Convert(value, result, overflow, at)
            : throw Refusals.Conversion(at, value.Storage.Type, result.Type);

    // Out of range, this conversion gives whatever the processor does, on every runtime.
    private static Value Native(Frame frame, Value value, Storage result)
    {
        int types = Casts.Pair(value.Storage.Number, result.Number);
        return new Value(frame.Code.Compute(Op.Convert, value.Register, types, (int)Overflow.Wrap), result);
    }

    private static Value DivRem(Frame frame, Value[] operands, Storage result)
    {
        int Apply(Op op) =>
            frame.Code.Compute(op, operands[0].Register, operands[1].Register, (int)operands[0].Storage.Number);
        int quotient = Apply(Op.Divide);
        int remainder = Apply(Op.Remainder);
        if (operands.Length == 2)
        {
            return new Value(frame.Code.Pair(quotient, remainder), result);
        }

        frame.Places.Store(Place.At(operands[2].Register, result), new Value(remainder, result));
        return new Value(quotient, result);
    }
}
