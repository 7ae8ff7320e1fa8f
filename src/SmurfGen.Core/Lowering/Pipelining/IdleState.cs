using SmurfGen.Core.Netlists;
using SmurfGen.Core.Targets.Bits;

namespace SmurfGen.Core.Lowering.Pipelining;

/// <summary>
/// The bits that are known once a circuit has been reset and until it is started. A register that delays one must be
/// reset to it, so that later stages see a circuit at rest, however short the reset was.
/// </summary>
internal sealed class IdleState
{
    private readonly bool?[] values;

    public IdleState(StepGraph graph, int start)
    {
        List<BitNode> nodes = graph.Bits.Graph.Nodes;
        values = new bool?[nodes.Count];
        values[0] = false;
        values[graph.Steps[start].Bits[0] >> 1] = false;
        foreach (Step step in graph.Steps.Where(step => step.Statement is Register { Resets: true }))
        {
            for (int bit = 0; bit < step.Bits.Length; bit++)
            {
                values[step.Bits[bit] >> 1] = ((((Register)step.Statement!).Initial >> bit) & 1) == 1;
            }
        }

        for (int node = 1; node < values.Length; node++)
        {
            values[node] ??= Evaluate(nodes[node].Kind, this[nodes[node].A], this[nodes[node].B], this[nodes[node].C]);
        }
    }

    /// <summary>Null if the literal's value is not known.</summary>
    public bool? this[int literal] => values[literal >> 1] ^ ((literal & 1) == 1);

    private static bool? Evaluate(BitKind kind, bool? a, bool? b, bool? c) => kind switch
    {
        BitKind.And => a & b,
        BitKind.Xor => a ^ b,
        BitKind.Multiplexer => (a & b) | (!a & c) | (b & c),
        BitKind.Majority or BitKind.Carry => (a & b) | (a & c) | (b & c),
        BitKind.Sum => a ^ b ^ c,
        _ => null,
    };
}
