using SmurfGen.Core.Circuits;
using SmurfGen.Core.Sizing;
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
        (Circuit circuit, IReadOnlyList<double> errors) = (subject.Circuit, subject.Design.Accuracy.Shares);
        (IReadOnlyList<string> links, double[] areas) = (circuit.LinkNames(subject.Inputs), AreaModel.Shares(circuit));
        return
        [
            .. from own in circuit.Blocks.Index()
               let arguments = own.Item.Arguments.Select(link => links[link.Index]).ToArray()
               select new BlockFacts(
                   own.Item.NameAt(own.Index),
                   own.Item.Kind,
                   own.Item.Describe(arguments),
                   arguments,
                   [.. own.Item.Formats.Select(format => format.ToString())],
                   own.Item.Clocks,
                   Math.Round(areas[own.Index], 3),
                   errors.Count > 0 ? errors[own.Index] : null),
        ];
    }
}
