using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Circuits.Arithmetic;

/// <summary>A quotient by the language's own operator, which must never be given a divisor of 0.</summary>
/// <param name="ByZero">Whether the divisor is 0.</param>
/// <param name="Whole">The quotient, unless it is.</param>
internal sealed record SoftwareDivision(Expression ByZero, Expression Whole)
{
    /// <summary>The division of two unsigned words, in so many bits.</summary>
    public static SoftwareDivision Of(NetlistBuilder net, Expression dividend, Expression divisor, int bits)
    {
        Expression byZero = net.Wire("by_zero", divisor.Is(0));
        Expression whole = net.Wire(
            "whole", Operation.Of(Operator.Divide, dividend.Resize(bits), divisor.Resize(bits) | byZero.Resize(bits)));
        return new SoftwareDivision(byZero, whole);
    }
}
