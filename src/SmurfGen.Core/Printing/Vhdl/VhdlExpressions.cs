using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Printing.Vhdl;

/// <summary>Prints expressions for one entity: a bit as a std_logic, and a wider word as an unsigned.</summary>
internal sealed class VhdlExpressions(string entity, Netlist netlist)
{
    private readonly HashSet<Signal> ports = [.. netlist.Inputs, .. netlist.Outputs];
    private readonly SortedSet<string> chosenTypes = new(StringComparer.Ordinal);

    /// <summary>The types between whose values the text so far chooses by calling a function.</summary>
    public IEnumerable<string> ChosenTypes => chosenTypes;

    public bool IsPort(Signal signal) => ports.Contains(signal);

    /// <summary>Anything that has the entity's name would hide it, so that steps aside.</summary>
    public string Name(string name) => name.Equals(entity, StringComparison.OrdinalIgnoreCase) ? name + "_own" : name;

    /// <summary>The right side of a concurrent assignment, the only place where every tool takes a "when".</summary>
    public string Assigned(Signal target, Expression value) => value switch
    {
        Choice choice => $"{Converted(target, choice.Then)} when {Print(choice.Condition)} "
            + $"else {Assigned(target, choice.Otherwise)}",
        _ => Converted(target, value),
    };

    public string Print(Expression expression) => expression switch
    {
        Constant constant => VhdlText.Number(constant.Bits, constant.Value),
        Signal signal => Word(signal, signal.Bits, ""),
        Slice { Bits: 1 } bit => Word(bit.Source, 1, $"({bit.Low})"),
        Slice slice => Word(slice.Source, slice.Bits, $"({slice.Low + slice.Bits - 1} downto {slice.Low})"),
        Concatenation whole when Widened(whole) is { } word => $"resize({Print(word)}, {whole.Bits})",
        Concatenation whole when IsTyped(whole) => Parts(whole),
        Concatenation whole => $"unsigned'({Parts(whole)})",
        Inverse { Operand: Operation { Operator: Operator.Equal } equal } => Infix(equal, "?/="),
        Inverse inverse => "not " + Operand(inverse.Operand),
        Copies copies => $"unsigned'({copies.Bits - 1} downto 0 => {Print(copies.Bit)})",
        Multiplication { IsSigned: true } product =>
            $"unsigned(signed({Typed(product.Left)}) * signed({Typed(product.Right)}))",
        Multiplication product => $"{Typed(product.Left)} * {Typed(product.Right)}",
        Choice choice => Choose(choice),
        Operation { Operator: Operator.RippleLess } less => $"{Name("below")}({Print(less.Left)}, {Print(less.Right)})",
        Operation { Left: Operation left } chain when left.Operator == chain.Operator && !chain.Compares =>
            $"{Print(left)} {Symbol(chain)} {Operand(chain, chain.Right)}",
        Operation operation => Infix(operation, Symbol(operation)),
        _ => throw new ArgumentOutOfRangeException(nameof(expression)),
    };

    // The matching comparisons give a std_logic, and do not warn of the unknown values before the reset.
    private static string Symbol(Operation operation) => operation.Operator switch
    {
        Operator.And => "and",
        Operator.Or => "or",
        Operator.Equal => "?=",
        Operator.Less => "?<",
        Operator.Add when operation.Bits > 1 => "+",
        Operator.Subtract when operation.Bits > 1 => "-",
        _ => "xor",
    };

    private static Expression? Widened(Concatenation whole) =>
        whole.Parts is [Constant { Value: 0 }, { Bits: > 1 } word] ? word : null;

    // Bits and literals alone could make up any kind of vector.
    private static bool IsTyped(Concatenation whole) => whole.Parts.Any(part => part is not Constant && part.Bits > 1);

    private string Typed(Expression word) => word is Constant ? $"unsigned'({Print(word)})" : Print(word);

    private string Converted(Signal target, Expression value) =>
        !IsPort(target) || value is Constant or { Bits: 1 } ? Print(value) : $"std_logic_vector({Print(value)})";

    private string Word(Signal signal, int bits, string range) =>
        IsPort(signal) && bits > 1 ? $"unsigned({signal.Name}{range})" : Name(signal.Name) + range;

    // A leading "not" binds to its own part, but would read as inverting the whole.
    private string Parts(Concatenation whole) => string.Join(" & ", whole.Parts.Select((part, index) =>
        index == 0 && part is Inverse ? $"({Print(part)})" : Operand(part)));

    private string Choose(Choice choice)
    {
        chosenTypes.Add(choice.Bits == 1 ? "std_logic" : "unsigned");
        return $"{Name("choose")}({Print(choice.Condition)}, {Print(choice.Then)}, {Print(choice.Otherwise)})";
    }

    private string Infix(Operation operation, string symbol) =>
        $"{Operand(operation, operation.Left)} {symbol} {Operand(operation, operation.Right)}";

    // Arithmetic takes a plain number.
    private string Operand(Operation operation, Expression operand) =>
        operation.Operator >= Operator.Add && operand is Constant { Bits: > 1, Value: <= int.MaxValue } constant
            ? $"{constant.Value}"
            : Operand(operand);

    private string Operand(Expression expression) =>
        expression is Operation { Operator: not Operator.RippleLess }
            or Inverse { Operand: Operation { Operator: Operator.Equal } }
            || (expression is Concatenation whole && Widened(whole) is null && IsTyped(whole))
            ? $"({Print(expression)})"
            : Print(expression);
}
