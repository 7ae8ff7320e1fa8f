using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Signatures;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>Joins the annotated method to its function, whose inputs and results are all plain doubles.</summary>
internal static class Entry
{
    /// <summary>
    /// The inputs arrive in the first registers. Unless there are arrays, those are the parameters' own.
    /// </summary>
    public static void Reserve(Frame frame) => frame.Code.Registers(
        frame.Program.Parameters.All(parameter => parameter.Holder == Holder.Value)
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

        int Input(int index) =>
            frame.Conversions.Number(parameter.First + index, TypeCode.Double, parameter.Item.Type, Overflow.Saturate);
    }

    /// <summary>The first of the registers that hold a returned value as doubles.</summary>
    public static int Results(Frame frame, Value result)
    {
        Value[] parts =
            result.Storage.Form == Form.Tuple ? [.. result.Storage.Members.Select(m => result[m])] : [result];
        return parts.All(part => part.Storage.IsReal) ? result.Register : frame.Calls.Pack(
            [.. parts.Select(part => part with
            {
                Register = frame.Conversions.Number(part.Register, part.Storage.Number, TypeCode.Double, Overflow.Wrap),
            })]);
    }
}
