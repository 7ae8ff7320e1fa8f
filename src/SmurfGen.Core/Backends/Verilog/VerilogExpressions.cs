using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Backends.Verilog;

/// <summary>Prints expressions for one module. Operands are equally wide, so no context ever widens one.</summary>
internal sealed class VerilogExpressions(string module)
{
    /// <summary>Verilator warns of anything in a module that has the module's name, so that steps aside.</summary>
    public string Name(string name) => name == module ? name + "_" : name;

    public string RippleLess(int bits) => Name($"below{bits}");

    public string RippleAdd(int bits) => Name($"add{bits}");

    public string Print(Expression expression) => expression switch
    {
        Constant { Bits: 1 } bit => $"1'b{bit.Value}",
        Constant constant => VerilogText.Number(constant.Bits, constant.Value),
        Signal signal => Name(signal.Name),
        Slice { Bits: 1 } bit => $"{Print(bit.Source)}[{bit.Low}]",
        Slice slice => $"{Print(slice.Source)}[{slice.Low + slice.Bits - 1}:{slice.Low}]",
        Concatenation whole => $"{{{string.Join(", ", whole.Parts.Select(Print))}}}",
        Inverse { Operand: Operation { Operator: Operator.Equal } equal } =>
            $"{Operand(equal.Left)} != {Operand(equal.Right)}",
        Inverse inverse => "~" + Operand(inverse.Operand),
        Copies copies => $"{{{copies.Bits}{{{Print(copies.Bit)}}}}}",
        Multiplication { IsSigned: true } product =>
            $"$signed({Print(product.Left)}) * $signed({Print(product.Right)})",
        Multiplication product => $"{Operand(product.Left)} * {Operand(product.Right)}",
        Choice choice => $"{Operand(choice.Condition)} ? {Operand(choice.Then)} : {Operand(choice.Otherwise)}",
        Operation { Operator: Operator.RippleLess } less =>
            $"{RippleLess(less.Left.Bits)}({Print(less.Left)}, {Print(less.Right)})",
        Operation { Ripples: true } sum => $"{RippleAdd(sum.Bits)}({Print(sum.Left)}, {Print(sum.Right)})",
        Operation { Left: Operation left } chain when left.Operator == chain.Operator && !chain.Compares =>
            $"{Print(left)} {Symbol(chain.Operator)} {Operand(chain.Right)}",
        Operation operation => $"{Operand(operation.Left)} {Symbol(operation.Operator)} {Operand(operation.Right)}",
        _ => throw new ArgumentOutOfRangeException(nameof(expression)),
    };

    private static string Symbol(Operator op) => op switch
    {
        Operator.And => "&",
        Operator.Or => "|",
        Operator.Xor => "^",
        Operator.Add => "+",
        Operator.Subtract => "-",
        Operator.Equal => "==",
        _ => "<",
    };

    private string Operand(Expression expression) =>
        expression is Choice or Operation { Operator: not Operator.RippleLess, Ripples: false }
            or Inverse { Operand: Operation { Operator: Operator.Equal } }
            ? $"({Print(expression)})"
            : Print(expression);
}
