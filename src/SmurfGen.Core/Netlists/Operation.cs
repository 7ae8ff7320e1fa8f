using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Netlists;

public enum Operator
{
    And,
    Or,
    Xor,
    Add,
    Subtract,

    /// <summary>By a word that is never 0, rounded down. Only software has this.</summary>
    Divide,
    Equal,
    Less,

    /// <summary>
    /// <see cref="Less"/>, spelled in hardware so that the highest differing bit decides. The operator would become a
    /// look-ahead adder, up to twice as large.
    /// </summary>
    RippleLess,
}

/// <summary>
/// An operator on two words of one width. A comparison gives one bit, and the rest as many as they take.
/// </summary>
public sealed record Operation(Operator Operator, Expression Left, Expression Right)
    : Expression(Operator >= Operator.Equal ? 1 : Left.Bits)
{
    /// <summary>
    /// Asks that an addition be spelled as a ripple of full adders. For narrow words that is smaller than
    /// the tree and look-ahead adder which synthesis would build.
    /// </summary>
    public bool Ripples { get; init; }

    public bool Compares => Operator >= Operator.Equal;

    public override long Largest => Operator == Operator.Add ? Math.Min(Left.Largest + Right.Largest, Mask) : Mask;

    public override IEnumerable<Expression> Operands => [Left, Right];

    public static Expression Of(Operator op, Expression left, Expression right)
    {
        if (left.Bits != right.Bits)
        {
            throw new ArgumentException($"{op} has operands of {left.Bits} and {right.Bits} bits.");
        }

        var operation = new Operation(op, left, right);
        return (op, left, right) switch
        {
            (_, Constant, Constant) => operation.Literal(operation.Evaluate(_ => 0)),
            (Operator.And or Operator.Or or Operator.Xor or Operator.Add, Constant, _) => Of(op, right, left),
            (Operator.And, _, Constant { Value: 0 }) => right,
            (Operator.Or or Operator.Xor or Operator.Add or Operator.Subtract, _, Constant { Value: 0 }) => left,
            (Operator.Less or Operator.RippleLess, _, _) when right is Constant { Value: 0 } || right == left => Zero,
            (Operator.And, _, Constant ones) when ones.Value == ones.Mask => left,
            (Operator.Or, _, Constant ones) when ones.Value == ones.Mask => right,
            (Operator.Xor, _, Constant ones) when ones.Value == ones.Mask => ~left,
            (Operator.Less or Operator.RippleLess, { Bits: 1 }, _) => ~left & right,
            _ => operation,
        };
    }

    public override long Evaluate(Func<Signal, long> read)
    {
        long left = Left.Evaluate(read);
        long right = Right.Evaluate(read);
        return Mask & Operator switch
        {
            Operator.And => left & right,
            Operator.Or => left | right,
            Operator.Xor => left ^ right,
            Operator.Add => left + right,
            Operator.Subtract => left - right,
            Operator.Divide => left / right,
            Operator.Equal => left == right ? 1 : 0,
            _ => left < right ? 1 : 0,
        };
    }

    public override Expression Substitute(Func<Signal, Expression> map) =>
        Of(Operator, Left.Substitute(map), Right.Substitute(map));
}

/// <summary>
/// The whole product of two words, both unsigned or both two's complement. It is always all that drives its wire,
/// since Verilog would widen it by its context.
/// </summary>
public sealed record Multiplication(Expression Left, Expression Right, bool IsSigned)
    : Expression(Left.Bits + Right.Bits)
{
    public override IEnumerable<Expression> Operands => [Left, Right];

    public static Expression Of(Expression left, Expression right, bool isSigned) =>
        new Multiplication(left, right, isSigned) is var product && left is Constant && right is Constant
            ? product.Literal(product.Evaluate(_ => 0))
            : product;

    public override long Evaluate(Func<Signal, long> read) => (Factor(Left, read) * Factor(Right, read)) & Mask;

    public override Expression Substitute(Func<Signal, Expression> map) =>
        Of(Left.Substitute(map), Right.Substitute(map), IsSigned);

    private long Factor(Expression word, Func<Signal, long> read) =>
        IsSigned ? Binary.Signed(word.Evaluate(read), word.Bits) : word.Evaluate(read);
}
