using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Backends;

/// <summary>Prints expressions in what C, C# and Python share, on whole numbers that hold each word.</summary>
/// <param name="name">A signal's name in the program.</param>
public class SoftwareExpressions(Func<Signal, string> name)
{
    /// <summary>The operator that divides whole numbers.</summary>
    protected virtual string Over => "/";

    /// <summary>Whether some word of a netlist, or a sum before it wraps, needs more than a signed 32 bits.</summary>
    public static bool IsWide(Netlist netlist) => netlist.Expressions.Any(word => Unwrapped(word) > int.MaxValue)
        || netlist.Inputs.Concat(netlist.Statements.Select(s => s.Signal)).Any(signal => signal.Bits > PortRows.Bits);

    public string Value(Expression expression) => expression switch
    {
        Constant constant => $"{constant.Value}",
        Signal signal => name(signal),
        Slice { Low: 0 } low => $"{name(low.Source)} & {low.Mask}",
        Slice { Cuts: false } top => $"{name(top.Source)} >> {top.Low}",
        Slice slice => $"({name(slice.Source)} >> {slice.Low}) & {slice.Mask}",
        Concatenation when Bare(expression) is var bare && bare != expression => Value(bare),
        Concatenation whole => Concatenate([.. whole.Placed.Where(placed => placed.Part is not Constant { Value: 0 })]),
        Operation { Compares: true } or Inverse { Operand: Operation { Compares: true } } => Truth(expression),
        Inverse { Operand: Slice { Low: 0 } low } => $"~{name(low.Source)} & {low.Mask}",
        Inverse { Operand: Slice slice } => $"(~{name(slice.Source)} >> {slice.Low}) & {slice.Mask}",
        Inverse inverse => $"{Operand(inverse.Operand)} ^ {inverse.Mask}",
        Copies copies => $"{Operand(copies.Bit)} * {copies.Mask}",
        IndexedBit bit => $"({Operand(bit.Word)} >> {Place(bit.Place)}) & 1",
        Multiplication { IsSigned: true } product =>
            $"(({Signed(product.Left)}) * ({Signed(product.Right)})) & {product.Mask}",
        Multiplication product => $"{Operand(product.Left)} * {Operand(product.Right)}",
        Choice choice => Choose(choice),
        Operation { Operator: Operator.Add } sum when Unwrapped(sum) <= sum.Mask => Terms(sum),
        Operation { Operator: Operator.Add } sum => $"({Terms(sum)}) & {sum.Mask}",
        Operation { Operator: Operator.Subtract } less => $"({Infix(less, "-")}) & {less.Mask}",
        Operation { Operator: Operator.Divide } quotient => Infix(quotient, Over),
        Operation bitwise =>
            Infix(bitwise, bitwise.Operator switch { Operator.And => "&", Operator.Or => "|", _ => "^" }),
        _ => throw new ArgumentOutOfRangeException(nameof(expression)),
    };

    /// <summary>A table's entry, given the text that looks one up by its index.</summary>
    public string Entry(Table table, Func<string, string> lookUp) => lookUp(string.Join(
            " + ",
            table.Selectors.Zip(table.Strides, (s, stride) => (stride == 1 ? "" : $"{stride} * ") + Value(s.Digit))))
        + (table.Entries.Any(entry => entry < 0) ? $" & {table.Signal.Mask}" : "");

    /// <summary>The number that a port's bits stand for, given the text of those bits.</summary>
    public static string Signed(Signal port, string bits) =>
        port.IsSigned ? $"({bits} ^ {(port.Mask + 1) / 2}) - {(port.Mask + 1) / 2}" : bits;

    /// <summary>A double literal that reads back exactly.</summary>
    public static string Literal(double value) =>
        NumberText.Exact(value) is var text && text.IndexOfAny(['.', 'E']) < 0 ? text + ".0" : text;

    /// <summary>A single bit as the language's Boolean.</summary>
    public string Condition(Expression bit) => bit switch
    {
        Operation { Operator: Operator.Equal } equal => Infix(equal, "=="),
        Operation { Compares: true } less => Infix(less, "<"),
        Inverse { Operand: Operation { Operator: Operator.Equal } equal } => Infix(equal, "!="),
        Inverse { Operand: Operation { Compares: true } less } => Infix(less, ">="),
        Inverse inverse => $"{Operand(inverse.Operand)} == 0",
        _ => $"{Operand(bit)} != 0",
    };

    /// <summary>A comparison as 0 or 1.</summary>
    protected virtual string Truth(Expression comparison) => $"{Condition(comparison)} ? 1 : 0";

    protected virtual string Choose(Choice choice) =>
        $"{Condition(choice.Condition)} ? {Operand(choice.Then)} : {Operand(choice.Otherwise)}";

    /// <summary>The distance of a shift.</summary>
    protected virtual string Place(Expression place) => Operand(place);

    protected string Operand(Expression expression) =>
        Bare(expression) is Constant or Signal ? Value(expression) : $"({Value(expression)})";

    /// <summary>The word without zeros that only widen it.</summary>
    private static Expression Bare(Expression word) =>
        word is Concatenation { Parts: [Constant { Value: 0 }, var only] } ? only : word;

    /// <summary>A bound on a word's value, or on a sum before it wraps.</summary>
    private static long Unwrapped(Expression word) =>
        word is Operation { Operator: Operator.Add } sum ? Unwrapped(sum.Left) + Unwrapped(sum.Right) : word.Largest;

    private string Signed(Expression word) => word is Constant constant
        ? $"{Binary.Signed(constant.Value, word.Bits)}"
        : $"({Operand(word)} ^ {(word.Mask + 1) / 2}) - {(word.Mask + 1) / 2}";

    private string Terms(Operation sum) =>
        (sum.Left is Operation { Operator: Operator.Add } left ? Terms(left) : Operand(sum.Left))
        + $" + {Operand(sum.Right)}";

    private string Infix(Operation operation, string symbol) =>
        $"{Operand(operation.Left)} {symbol} {Operand(operation.Right)}";

    private string Concatenate((Expression Part, int Low)[] parts) => string.Join(" | ", parts.Select(placed =>
        placed.Part is Constant constant ? $"{constant.Value << placed.Low}"
        : placed.Low == 0 ? Operand(placed.Part)
        : parts.Length == 1 ? $"{Operand(placed.Part)} << {placed.Low}"
        : $"({Operand(placed.Part)} << {placed.Low})"));
}
