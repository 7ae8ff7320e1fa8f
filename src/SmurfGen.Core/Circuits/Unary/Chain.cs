using System.Runtime.CompilerServices;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Unary;

/// <summary>The paper's digit: a counter that goes up on a one and down on a zero, stopping at its ends.</summary>
public sealed record Chain(int Input, int TopBits, Wiring Number, int States) : Digit(Input, TopBits, Number)
{
    public override int States { get; } = States;

    /// <summary>The rules by which a chain steps. The short chains are spelled as Yosys makes them smallest.</summary>
    public static Rule[] Steps(Signal state, int states, Expression up)
    {
        Expression more = state.Is(states - 1).Choose(state, state + state.Literal(1));
        Expression less = state.Is(0).Choose(state, state - state.Literal(1));
        (Expression higher, Expression lower) = states switch
        {
            2 => (Expression.One, Expression.Zero),
            3 => (Expression.Join(~state.Is(0), state.Is(0)), state.Take(1, 2)),
            4 => (Expression.Join(~state.Is(0), state[1] | ~state[0]), Expression.Join(
                state.Is(3), state[1] & ~state[0])),
            _ => (more, less),
        };
        return
        [
            new(up, higher, $"up, stopping at {states - 1}") { Plain = states > 2 ? more : null },
            new(Expression.One, lower, "down, stopping at 0") { Plain = states > 2 ? less : null },
        ];
    }

    [MethodImpl(Hot.Loop)]
    protected override void FirstSegment(int[] numbers, int stride, int[] steps)
    {
        int count = States - 1;
        int never = 1 << Number.Bits;
        for (int k = 0; k < count; k++)
        {
            steps[k] = k < InitialState ? 0 : never;
        }

        for (int clock = 0; clock + 1 < numbers.Length; clock++)
        {
            // Above k next means: above k − 1 now and the bit is one, or above k + 1 now whatever the bit.
            int leastOne = numbers[clock] + 1;
            int now = clock * stride;
            for (int k = 0; k < count; k++)
            {
                int below = k > 0 ? steps[now + k - 1] : 0;
                int above = k + 1 < count ? steps[now + k + 1] : never;
                steps[now + stride + k] = Math.Min(Math.Max(leastOne, below), above);
            }
        }
    }

    protected override string Introduce(NetlistBuilder net, int index, string stream)
    {
        net.Paragraph($"Chain {index}: {States} states, stepping up on each one of {stream}.");
        return $"chain{index}";
    }

    protected override Expression Place(NetlistBuilder net, string name, Expression one, Expression load)
    {
        Signal state = net.Declare(name + "_q", Binary.Width(States - 1));
        return net.Register(
            state, InitialState, resets: false, [new(load, state.Literal(InitialState)), .. Steps(state, States, one)]);
    }
}
