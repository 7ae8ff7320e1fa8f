using SmurfGen.Core.Circuits;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Tool.Loading;

namespace SmurfGen.Tool.Output;

/// <summary>What the JSON and the report say of one block.</summary>
/// <param name="Name">The start of its signals' names.</param>
/// <param name="Kind">Its kind.</param>
/// <param name="Description">What it computes.</param>
/// <param name="Arguments">The names of what it reads.</param>
/// <param name="Formats">Those of its results.</param>
/// <param name="Clocks">0 for a block without registers.</param>
/// <param name="AreaShare">By the area model. What no block has is the handshake's and the counters'.</param>
/// <param name="ErrorShare">Null unless the circuit was planned. What no block has is the inputs' rounding.</param>
internal sealed record BlockFacts(
    string Name,
    string Kind,
    string Description,
    string[] Arguments,
    string[] Formats,
    int Clocks,
    double AreaShare,
    double? ErrorShare)
{
    public static BlockFacts[] Of(Subject subject)
    {
        Circuit circuit = subject.Circuit;
        EquatableArray<double> errors = subject.Design.Accuracy.Shares;
        IReadOnlyList<string> links = circuit.LinkNames(subject.Inputs);
        double[] areas = subject.Settings.Target.SharesOf(circuit);
        return
        [
            .. from indexed in circuit.Blocks.Index()
               let arguments = indexed.Item.Arguments.Select(link => links[link.Index]).ToArray()
               select new BlockFacts(
                   indexed.Item.NameAt(indexed.Index),
                   indexed.Item.Kind,
                   indexed.Item.Describe(arguments),
                   arguments,
                   [.. indexed.Item.Formats.Select(format => format.ToString())],
                   indexed.Item.Clocks,
                   Math.Round(areas[indexed.Index], 3),
                   errors.Count > 0 ? errors[indexed.Index] : null),
        ];
    }
}
