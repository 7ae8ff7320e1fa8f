using SmurfGen.Core.Circuits;
using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Lowering;

/// <summary>Shift registers that keep a word in step with a pipeline.</summary>
internal static class DelayLine
{
    /// <summary>The word as it was so many enabled clocks ago.</summary>
    public static Expression Of(
        NetlistBuilder net, string name, Expression word, int clocks, Expression enable, bool resets)
    {
        int perRegister = Math.Max(Limits.MaxLinkBits / word.Bits, 1);
        for (int clock = 0; clock < clocks; clock += perRegister)
        {
            int earlier = word.Bits * (Math.Min(perRegister, clocks - clock) - 1);
            var line = new Signal($"{name}_line{clock / perRegister}_q", earlier + word.Bits);
            net.Register(line, 0, resets, new Rule(enable, Expression.Join(line.Resize(earlier), word)));
            word = line.Take(earlier, word.Bits);
        }

        return word;
    }
}
