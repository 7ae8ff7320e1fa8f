using Microsoft.CodeAnalysis;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Signatures;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>Joins the annotated method to its function, whose inputs and results are all plain doubles.</summary>
internal static class Entry
{
    /// <summary>
    /// The inputs arrive in the first registers. Unless there are arrays or <c>out</c> parameters, those are the
    /// parameters' own.
    /// </summary>
    public static void Reserve(Frame frame) => frame.Code.Registers(
        frame.Program.Parameters.All(parameter => parameter.Holder == Holder.Value) && OutsOf(frame).Count == 0
            ? 0
            : frame.Program.Parameters.Sum(parameter => parameter.Length));

    /// <summary>Gives a parameter its value, from its inputs.</summary>
    public static void Fill(Frame frame, Place place, Parameter parameter)
    {
        if (parameter.Holder == Holder.Value)
        {
            int value = Input(0);
            frame.Code.MoveLast(place.Register, value, value == place.Register ? 0 : 1);
            return;
        }

        Storage element = frame.Element(place.Storage, frame.Routine.Use);
        (int array, Slice items) = frame.Sequences.Allocate(frame.Code.Constant(parameter.Length), element);
        for (int index = 0; index < parameter.Length; index++)
        {
            frame.Code.Emit(Op.Store, Input(index), items.Register, index);
        }

        frame.Code.Move(place.Register, parameter.Holder == Holder.Array ? array : items.Register, place.Storage.Size);

        int Input(int index) => FromDouble(frame, parameter.First + index, parameter.Item);
    }

    /// <summary>
    /// The registers that hold the returned value and then each <c>out</c> parameter, all as doubles.
    /// </summary>
    public static (int First, int Count) Results(Frame frame, Value result)
    {
        Value[] returned =
            result.Storage.Form == Form.Tuple ? [.. result.Storage.Members.Select(m => result[m])] : [result];
        Value[] parts =
        [
            .. returned.Where(part => part.Size > 0),
            .. OutsOf(frame).Select(parameter => frame.Places.Load(frame.Variables.Find(parameter, frame.Routine.Use))),
        ];
        if (parts.All(part => part.Storage.IsReal) && OutsOf(frame).Count == 0)
        {
            return (result.Register, parts.Length);
        }

        parts = Array.ConvertAll(parts, part => part with { Register = ToDouble(frame, part) });
        return (frame.Calls.Pack([.. parts]), parts.Length);
    }

    private static IReadOnlyList<IParameterSymbol> OutsOf(Frame frame) =>
        Signature.OutsOf((IMethodSymbol)frame.Routine.Instance.Definition);

    private static int ToDouble(Frame frame, Value value)
    {
        TypeCode type = value.Storage.Number == TypeCode.Boolean ? TypeCode.Byte : value.Storage.Number;
        return frame.Conversions.Number(value.Register, type, TypeCode.Double, Overflow.Wrap);
    }

    /// <summary>An input in its own type. Its register has its number.</summary>
    private static int FromDouble(Frame frame, int register, Scalar input)
    {
        Assembler code = frame.Code;
        if (input.Type == TypeCode.Boolean)
        {
            return code.Compute(Op.LessReal, code.Constant(BitConverter.DoubleToInt64Bits(0.5)), register);
        }

        int number = frame.Conversions.Number(register, TypeCode.Double, input.Type, Overflow.Saturate);
        EnumGap[] gaps = [.. frame.Program.ClosedGaps.Where(gap => gap.Input == register)];
        if (gaps.Length == 0)
        {
            return number;
        }

        int value = code.Copy(number);
        foreach ((_, long first, long last) in gaps)
        {
            long member = input.Enum!.MemberFor(first);
            int isAbove = code.Compute(Op.LessOrEqual, code.Constant(first), number);
            int isBelow = code.Compute(Op.LessOrEqual, number, code.Constant(last));
            code.When(true, code.Long(Op.And, isAbove, isBelow), () => code.Move(value, code.Constant(member)));
        }

        return value;
    }
}
