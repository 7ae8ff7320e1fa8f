namespace SmurfGen.Core.Functions.Interpreting;

/// <summary>
/// What an instruction does with its operands A to D. A lower-case letter is the register that the operand names,
/// counted from the start of the frame, and m is the memory. A span is two registers: an address and a length.
/// </summary>
public enum Op
{
    /// <summary>Heads a routine of A registers. The first B are arguments; the next C come from its delegate.</summary>
    Enter,

    /// <summary>a = the 64 bits C:B.</summary>
    Constant,

    /// <summary>a = b.</summary>
    Move,

    /// <summary>Copies C registers from b to a.</summary>
    MoveMany,

    /// <summary>Zeroes C registers from a.</summary>
    Clear,

    /// <summary>a = the address of b.</summary>
    AddressOf,

    /// <summary>a = m[b + C].</summary>
    Load,

    /// <summary>Loads D registers.</summary>
    LoadMany,

    /// <summary>m[b + C] = a.</summary>
    Store,

    /// <summary>Stores D registers.</summary>
    StoreMany,

    /// <summary>a = the address of C fresh zeros.</summary>
    Reserve,

    /// <summary>
    /// a = a fresh array of b elements of C slots each, after D header slots of which the first is b.
    /// </summary>
    NewArray,

    /// <summary>a = the length of array b.</summary>
    Length,

    /// <summary>a = the address of element c, of D slots, in array b.</summary>
    ArrayElement,

    /// <summary>a = the address of element c, of D slots, in span b.</summary>
    SpanElement,

    /// <summary>Copies span b, whose elements have C slots, to the start of span a.</summary>
    CopySpan,

    /// <summary>a = <see cref="SpanAlgorithm"/> C of span b, whose elements have TypeCode D.</summary>
    Algorithm,

    // a = b ∘ c, or ∘b, on doubles. Rounding such a result to float gives exactly the float operation's result.
    AddReal,
    SubtractReal,
    MultiplyReal,
    DivideReal,
    RemainderReal,
    NegateReal,
    RoundToFloat,
    EqualReal,
    LessReal,
    LessOrEqualReal,

    // a = b ∘ c, or ∘b, on integers, whose TypeCode is D where it matters.
    Add,
    Subtract,
    Multiply,
    AddChecked,
    SubtractChecked,
    MultiplyChecked,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    And,
    Or,
    Xor,
    Not,
    Equal,
    Less,
    LessOrEqual,
    LessUnsigned,
    LessOrEqualUnsigned,

    /// <summary>a = the signed integer b as a double.</summary>
    ToReal,

    /// <summary>a = b, converted between the <see cref="Casts.Pair"/> C under the <see cref="Overflow"/> D.</summary>
    Convert,

    /// <summary>Goes to instruction C.</summary>
    Jump,

    /// <summary>Goes to instruction C if b is true.</summary>
    JumpIf,

    /// <summary>Goes to instruction C if b is false.</summary>
    JumpUnless,

    /// <summary>a = the routine at C, called with the registers from b.</summary>
    Call,

    /// <summary>a = C, the start of a routine.</summary>
    EntryOf,

    /// <summary>The same as a call, through c: the address of a routine's start and its captured variables.</summary>
    CallDelegate,

    /// <summary>a = the library method whose signature is text C, called with the registers from b.</summary>
    CallLibrary,

    /// <summary>Returns C registers from b. D is 1 if what the routine allocated may outlive it.</summary>
    Return,

    /// <summary>Fails with the message in text C.</summary>
    Throw,

    /// <summary>Forbids changes to all the memory now in use. a = what was forbidden before.</summary>
    Guard,

    /// <summary>Ends the guard that gave b.</summary>
    Unguard,
}

/// <summary>One step of a <see cref="Function"/>; see <see cref="Interpreting.Op"/> for the operands.</summary>
public readonly record struct Instruction(Op Op, int A = 0, int B = 0, int C = 0, int D = 0);
