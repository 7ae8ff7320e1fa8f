using Microsoft.CodeAnalysis;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>Registers that hold a value of a known type.</summary>
internal readonly record struct Value(int Register, Storage Storage)
{
    public int Size => Storage.Size;

    public Value this[Member member] => new(Register + member.Offset, member.Storage);
}

/// <summary>
/// The routine being lowered, and the parts of the lowering, which call one another as the language nests.
/// </summary>
internal sealed class Frame
{
    public Frame(ProgramBuilder program, Routine routine, Body body)
    {
        Program = program;
        Routine = routine;
        Body = body;
        Variables = new Variables(this);
        Places = new Places(this);
        Statements = new Statements(this);
        Expressions = new Expressions(this);
        Assignments = new Assignments(this);
        Operators = new Operators(this);
        Arithmetic = new Arithmetic(this);
        Conversions = new Conversions(this);
        Patterns = new Patterns(this);
        Calls = new Calls(this);
        Sequences = new Sequences(this);
        Views = new Views(this);
    }

    public ProgramBuilder Program { get; }

    public Routine Routine { get; }

    public Body Body { get; }

    public Assembler Code => Routine.Code;

    public Sources Sources => Program.Sources;

    public Variables Variables { get; }

    public Places Places { get; }

    public Statements Statements { get; }

    public Expressions Expressions { get; }

    public Assignments Assignments { get; }

    public Operators Operators { get; }

    public Arithmetic Arithmetic { get; }

    public Conversions Conversions { get; }

    public Patterns Patterns { get; }

    public Calls Calls { get; }

    public Sequences Sequences { get; }

    public Views Views { get; }

    public Value Nothing => new(0, Storage(SpecialType.System_Void));

    public Storage Storage(ITypeSymbol type, SyntaxNode at) =>
        Program.Storages.Of(Routine.Instance.Substitute(type), at);

    public Storage Storage(IOperation operation) =>
        Storage(operation.Type ?? throw Refusals.Construct(operation), operation.Syntax);

    public Storage Storage(SpecialType type) =>
        Program.Storages.Of(Sources.Compilation.GetSpecialType(type), Routine.Use);

    /// <summary>The element type has been substituted already, and must not be again.</summary>
    public Storage Element(Storage storage, SyntaxNode at) => Program.Storages.Of(storage.Element!, at);

    public Value Bool(int register) => new(register, Storage(SpecialType.System_Boolean));

    public Value Int(int register) => new(register, Storage(SpecialType.System_Int32));

    public Value New(Storage storage) => new(Code.Registers(storage.Size), storage);

    public Value Default(Storage storage) => new(Code.Zeros(storage.Size), storage);

    public Value Copy(Value value) => value with { Register = Code.Copy(value.Register, value.Size) };

    public void Throw(string message) => Code.Emit(Op.Throw, c: Program.Text(message));

    public void ThrowWhen(bool truth, int condition, string message) =>
        Code.When(truth, condition, () => Throw(message));
}
