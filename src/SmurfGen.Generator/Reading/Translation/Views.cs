using Microsoft.CodeAnalysis;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>
/// Sequences held as an interface such as IEnumerable. All are arrays in memory, so the bits above the address say
/// what the compiled program has there, which a cast or a test for null can tell.
/// </summary>
internal sealed class Views(Frame frame)
{
    private const long PlainArray = 0;
    private const long Immutable = 1L << 32;
    private const long Wrapper = 2L << 32;

    private Assembler Code => frame.Code;

    /// <summary>The register with a sequence's address alone.</summary>
    public int Address(Value sequence) => IsView(sequence.Storage)
        ? Code.Compute(Op.And, sequence.Register, Code.Constant(uint.MaxValue))
        : sequence.Register;

    /// <summary>Marks a new array as one that the compiler or LINQ hides behind a class of its own.</summary>
    public Value Wrap(Value sequence) => IsView(sequence.Storage) ? Mark(sequence, Wrapper) : sequence;

    /// <summary>Converts between arrays, immutable arrays and their interfaces.</summary>
    public Value Convert(Value sequence, Storage target, bool orNull = false)
    {
        Value converted = sequence with { Storage = target };
        if (!IsView(sequence.Storage))
        {
            return IsView(target) && sequence.Storage.Type.IsValueType ? Mark(converted, Immutable) : converted;
        }

        if (IsView(target))
        {
            return converted;
        }

        int address = Address(sequence);
        int kind = Code.Compute(Op.Xor, sequence.Register, address);
        int matches = Code.Compute(Op.Equal, kind, Code.Constant(target.Type.IsValueType ? Immutable : PlainArray));
        if (!orNull)
        {
            frame.ThrowWhen(false, matches, Failures.Throws(nameof(InvalidCastException)));
        }

        return new Value(Code.Long(Op.Multiply, address, matches), target);
    }

    private static bool IsView(Storage storage) => storage.Type.TypeKind == TypeKind.Interface;

    private Value Mark(Value sequence, long kind) =>
        sequence with { Register = Code.Compute(Op.Or, sequence.Register, Code.Constant(kind)) };
}
