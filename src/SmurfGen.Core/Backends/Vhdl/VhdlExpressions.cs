using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Backends.Vhdl;

/// <summary>
/// Prints expressions for one entity: a bit as a std_logic, a wider word as an unsigned, and a test as a boolean.
/// </summary>
internal sealed class VhdlExpressions(string entity, Netlist netlist)
{
    private readonly HashSet<Signal> ports = [.. netlist.Inputs, .. netlist.Outputs];
    private readonly SortedSet<string> chosenTypes = new(StringComparer.Ordinal);

    /// <summary>The types between whose values the text so far chooses by calling a function.</summary>
    public IEnumerable<string> ChosenTypes => chosenTypes;

    /// <summary>Whether the text so far calls a function to make a bit of a test.</summary>
    public bool ConvertsTests { get; private set; }

    public bool IsPort(Signal signal) => ports.Contains(signal);

    /// <summary>Anything that has the entity's name would hide it, so that steps aside.</summary>
    public string Name(string name) => name.Equals(entity, StringComparison.OrdinalIgnoreCase) ? name + "_own" : name;

    /// <summary>The right side of a concurrent assignment, the only place where VHDL-93 takes a "when".</summary>
    public string Assigned(Signal target, Expression value) => value switch
    {
        Choice choice =>
            $"{Stored(target, choice.Then)} when {Test(choice.Condition)} else {Assigned(target, choice.Otherwise)}",
        _ when HasComparison(value) => $"'1' when {Test(value)} else '0'",
        _ => Stored(target, value),
    };

    /// <summary>The right side of any assignment, which takes its type from the left.</summary>
    public string Stored(Signal target, Expression value) => value switch
    {
        Constant { Bits: > 1, Value: 0 } => "(others => '0')",
        Copies copies => $"(others => {Print(copies.Bit)})",
        Concatenation whole when !IsTyped(whole) => Parts(whole),
        Constant constant when IsPort(target) => VhdlText.Digits(constant.Bits, constant.Value),
        _ => IsPort(target) && value.Bits > 1 ? $"std_logic_vector({Print(value)})" : Print(value),
    };

    /// <summary>Whether a bit is set.</summary>
    public string Test(Expression bit) => bit switch
    {
        Operation operation when IsComparison(operation) => Infix(operation, Symbol(operation)),
        Inverse { Operand: Operation operation } when IsComparison(operation) =>
            Infix(operation, operation.Operator == Operator.Equal ? "/=" : ">="),
        Operation { Compares: false } logic =>
            $"{Clause(logic, logic.Left)} {Symbol(logic)} {Clause(logic, logic.Right)}",
        Inverse { Operand: Operation { Compares: false } logic } => $"not ({Test(logic)})",
        Inverse inverse => $"{Print(inverse.Operand)} = '0'",
        _ => $"{Print(bit)} = '1'",
    };

    private static string Symbol(Operation operation) => operation.Operator switch
    {
        Operator.And => "and",
        Operator.Or => "or",
        Operator.Equal => "=",
        Operator.Less => "<",
        Operator.Add when operation.Bits > 1 => "+",
        Operator.Subtract when operation.Bits > 1 => "-",
        _ => "xor",
    };

    private static bool IsComparison(Expression bit) =>
        bit is Operation { Operator: Operator.Equal or Operator.Less }
            || (bit is Inverse inverse && IsComparison(inverse.Operand));

    private static bool HasComparison(Expression value) => IsComparison(value)
        || (value is (Operation { Compares: false } or Inverse) and { Bits: 1 } && value.Operands.Any(HasComparison));

    /// <summary>The word to which a concatenation only adds zeros, or copies of its sign.</summary>
    private static Expression? Widened(Concatenation whole) => whole.Parts switch
    {
        [Constant { Value: 0 }, { Bits: > 1 } word] => word,
        [var top, (Signal or Slice) and { Bits: > 1 } word] when top == word[word.Bits - 1].Repeat(top.Bits) => word,
        _ => null,
    };

    // Bits and literals alone could make up any kind of vector.
    private static bool IsTyped(Concatenation whole) => whole.Parts.Any(part => part is not Constant && part.Bits > 1);

    private string Print(Expression expression) => expression switch
    {
        Constant { Bits: 1 } bit => VhdlText.Digits(1, bit.Value),
        Constant { Value: <= int.MaxValue } constant => $"to_unsigned({constant.Value}, {constant.Bits})",
        Constant constant => $"unsigned'({VhdlText.Digits(constant.Bits, constant.Value)})",
        Signal signal => Word(signal, signal.Bits, ""),
        Slice { Bits: 1 } bit => Word(bit.Source, 1, $"({bit.Low})"),
        Slice slice => Word(slice.Source, slice.Bits, $"({slice.Low + slice.Bits - 1} downto {slice.Low})"),
        Concatenation whole when Widened(whole) is { } word => whole.Parts[0] is Constant
            ? $"resize({Print(word)}, {whole.Bits})"
            : $"unsigned(resize({Signed(word)}, {whole.Bits}))",
        Concatenation whole => IsTyped(whole) ? Parts(whole) : $"unsigned'({Parts(whole)})",
        _ when IsComparison(expression) => Converted(expression),
        Inverse inverse => "not " + Operand(inverse.Operand),
        Copies copies => $"unsigned'({copies.Bits - 1} downto 0 => {Print(copies.Bit)})",
        Multiplication { IsSigned: true } product => $"unsigned({Signed(product.Left)} * {Signed(product.Right)})",
        Multiplication product => $"{Print(product.Left)} * {Print(product.Right)}",
        Choice choice => Choose(choice),
        Operation { Operator: Operator.RippleLess } less => $"{Name("below")}({Print(less.Left)}, {Print(less.Right)})",
        Operation { Left: Operation left } chain when left.Operator == chain.Operator =>
            $"{Print(left)} {Symbol(chain)} {Operand(chain, chain.Right)}",
        Operation operation => Infix(operation, Symbol(operation)),
        _ => throw new ArgumentOutOfRangeException(nameof(expression)),
    };

    private string Signed(Expression word) =>
        word is Signal port && IsPort(port) ? $"signed({port.Name})" : $"signed({Print(word)})";

    private string Word(Signal signal, int bits, string range) =>
        IsPort(signal) && bits > 1 ? $"unsigned({signal.Name}{range})" : Name(signal.Name) + range;

    // Without brackets, a "not" would read as inverting all that follows.
    private string Parts(Concatenation whole) => string.Join(" & ", whole.Parts.Select(part => part switch
    {
        Constant constant => VhdlText.Digits(constant.Bits, constant.Value),
        Inverse when !IsComparison(part) => $"({Print(part)})",
        _ => Operand(part),
    }));

    private string Converted(Expression test)
    {
        ConvertsTests = true;
        return $"{Name("to_logic")}({Test(test)})";
    }

    private string Choose(Choice choice)
    {
        chosenTypes.Add(choice.Bits == 1 ? "std_logic" : "unsigned");
        return $"{Name("choose")}({Test(choice.Condition)}, {Print(choice.Then)}, {Print(choice.Otherwise)})";
    }

    private string Clause(Operation logic, Expression bit) =>
        bit is Operation { Compares: false } inner && Symbol(inner) != Symbol(logic) ? $"({Test(bit)})" : Test(bit);

    private string Infix(Operation operation, string symbol) =>
        $"{Operand(operation, operation.Left)} {symbol} {Operand(operation, operation.Right)}";

    // Arithmetic takes a plain number, and a mask is clearest as bits.
    private string Operand(Operation operation, Expression operand) => operand switch
    {
        Constant { Bits: > 1, Value: <= int.MaxValue } constant when operation.Operator >= Operator.Add =>
            $"{constant.Value}",
        Constant constant => VhdlText.Digits(constant.Bits, constant.Value),
        Concatenation whole when !IsTyped(whole) && operation.Left is Signal or Slice => $"({Parts(whole)})",
        _ => Operand(operand),
    };

    private string Operand(Expression expression) =>
        expression is Operation { Compares: false }
            || (expression is Concatenation whole && Widened(whole) is null && IsTyped(whole))
            ? $"({Print(expression)})"
            : Print(expression);
}
