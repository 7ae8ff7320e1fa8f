using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>Emits a library member, given its receiver if it has one and then its arguments.</summary>
internal delegate Value Emitter(Value[] operands);

/// <summary>Lowers the members that have no source but are known to be pure, and refuses all others.</summary>
internal static class LibraryMembers
{
    public static Value Call(
        Frame frame,
        IMethodSymbol method,
        ITypeSymbol owner,
        IOperation? instance,
        ImmutableArray<IArgumentOperation> arguments,
        SyntaxNode at)
    {
        if (owner.FullName() is "System.Diagnostics.Debug"
            || (owner.FullName(), method.Name) is ("System.Diagnostics.Trace", "Assert"))
        {
            return Debug(frame, method, arguments);
        }

        Emitter emit = Find(frame, method, owner, at);
        instance = instance?.WithoutImplicitConversions();
        bool boxed = method.ContainingType.TypeKind == TypeKind.Class || instance?.Parent is IConversionOperation;
        Place? receiver = instance is null ? null
            : boxed ? Place.In(frame.Expressions.Snapshot(instance))
            : frame.Places.Receiver(instance);
        Value[] values = arguments.Any(argument => IsLoose(argument.Parameter!.Type))
            ? LooseArguments(frame, arguments)
            : frame.Calls.Arguments(arguments);
        return emit(
            receiver is null ? values : [frame.Places.Load(boxed ? receiver : frame.Places.Copy(receiver)), .. values]);
    }

    public static Emitter Find(Frame frame, IMethodSymbol method, ITypeSymbol owner, SyntaxNode at) =>
        NumberMembers.Find(frame, method, owner, at)
        ?? SequenceMembers.Find(frame, method, owner.FullName(), at)
        ?? Guard(frame, method, owner.FullName(), at)
        ?? Wrapper(frame, method, owner, at)
        ?? throw Refusals.NoSource(at, method.AssociatedSymbol ?? method);

    private static Value[] LooseArguments(Frame frame, ImmutableArray<IArgumentOperation> arguments)
    {
        var values = new Value[arguments.Length];
        foreach (IArgumentOperation argument in arguments)
        {
            IOperation value = IsLoose(argument.Parameter!.Type)
                ? argument.Value.WithoutImplicitConversions()
                : argument.Value;
            values[argument.Parameter.Ordinal] = frame.Expressions.Snapshot(value);
        }

        return values;
    }

    /// <summary>
    /// A parameter of such a type is given its argument unconverted, so that the argument keeps its storage.
    /// </summary>
    private static bool IsLoose(ITypeSymbol type) =>
        type.SpecialType is SpecialType.System_Array or SpecialType.System_Enum or SpecialType.System_Object;

    // Debug output cannot affect a result, and ignoring it gives the same circuit in Debug and Release builds.
    private static Value Debug(Frame frame, IMethodSymbol method, ImmutableArray<IArgumentOperation> arguments)
    {
        foreach (IArgumentOperation argument in arguments)
        {
            if (method.Name == "Assert" && argument.Parameter!.Ordinal == 0)
            {
                frame.ThrowWhen(false, frame.Expressions.Read(argument.Value).Register, Failures.AssertionFails);
            }
            else if (argument.Value is not IInterpolatedStringHandlerCreationOperation)
            {
                MessageText.KeepEffects(frame, argument);
            }
        }

        if (method.Name == "Fail")
        {
            frame.Throw(Failures.AssertionFails);
        }

        return method.ReturnsVoid ? frame.Nothing : throw Refusals.NoSource(frame.Routine.Use, method);
    }

    private static Emitter? Guard(Frame frame, IMethodSymbol method, string owner, SyntaxNode at)
    {
        Assembler code = frame.Code;
        int Order(Value[] v, BinaryOperatorKind kind) =>
            frame.Arithmetic.Compare(kind, frame.Arithmetic.CompareTo(v[0], v[1]), frame.Int(code.Constant(0)))!.Value;
        int IsZero(Value v) => frame.Arithmetic.Compare(BinaryOperatorKind.Equals, v, frame.Default(v.Storage))!.Value;

        // For a real number this tests the sign bit, as the guard does, so -0.0 is negative.
        int IsNegative(Value v) =>
            v.Storage.Number == TypeCode.UInt64
                ? code.Constant(0)
                : code.Compute(Op.Less, v.Register, code.Constant(0));
        int IsNull(Value v)
        {
            frame.Conversions.Present(v, at, out int isNull);
            return isNull;
        }

        bool ofNumbers = owner == "System.ArgumentOutOfRangeException" && method.TypeArguments is [{ } type]
            && frame.Storage(type, at).Form == Form.Number;
        Func<Value[], int>? fails = method.Name switch
        {
            "ThrowIfNull" when owner == "System.ArgumentNullException" => v => IsNull(v[0]),
            _ when !ofNumbers => null,
            "ThrowIfZero" => v => IsZero(v[0]),
            "ThrowIfNegative" => v => IsNegative(v[0]),
            "ThrowIfNegativeOrZero" => v => code.Compute(Op.Or, IsNegative(v[0]), IsZero(v[0])),
            "ThrowIfEqual" => v => Order(v, BinaryOperatorKind.Equals),
            "ThrowIfNotEqual" => v => Order(v, BinaryOperatorKind.NotEquals),
            "ThrowIfLessThan" => v => Order(v, BinaryOperatorKind.LessThan),
            "ThrowIfLessThanOrEqual" => v => Order(v, BinaryOperatorKind.LessThanOrEqual),
            "ThrowIfGreaterThan" => v => Order(v, BinaryOperatorKind.GreaterThan),
            "ThrowIfGreaterThanOrEqual" => v => Order(v, BinaryOperatorKind.GreaterThanOrEqual),
            _ => null,
        };
        return fails is null ? null : operands =>
        {
            frame.ThrowWhen(true, fails(operands), Failures.Throws(method.ContainingType.Name));
            return frame.Nothing;
        };
    }

    private static Emitter? Wrapper(Frame frame, IMethodSymbol method, ITypeSymbol owner, SyntaxNode at)
    {
        Value Inner(Value nullable) => new(nullable.Register + 1, frame.Element(nullable.Storage, at));
        Value OrDefault(Value[] v)
        {
            frame.Code.When(true, v[0].Register, () => frame.Places.Store(Place.In(v[1]), Inner(v[0])));
            return v[1];
        }

        return (owner.FullName(), method.Name, method.Parameters.Length) switch
        {
            ("System.Nullable", "get_HasValue", 0) => v => frame.Bool(v[0].Register),
            ("System.Nullable", "get_Value", 0) =>
                v => frame.Conversions.Convert(v[0], Inner(v[0]).Storage, Overflow.Wrap, at),
            ("System.Nullable", "GetValueOrDefault", 0) => v => Inner(v[0]),
            ("System.Nullable", "GetValueOrDefault", 1) => OrDefault,
            ("System.ValueTuple", ".ctor" or "Create", > 0 and < 8) => v => new Value(
                frame.Calls.Pack(v), frame.Storage(method.IsStatic ? method.ReturnType : method.ContainingType, at)),
            ("System.Enum", "HasFlag", 1) => v => frame.Bool(
                frame.Code.Compute(Op.Equal, frame.Code.Compute(Op.And, v[0].Register, v[1].Register), v[1].Register)),
            _ => null,
        };
    }
}
