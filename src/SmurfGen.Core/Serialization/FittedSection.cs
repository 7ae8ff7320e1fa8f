using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Serialization;

/// <summary>A fitted block in a saved design. In version 1 these members are sections of the file itself.</summary>
internal static class FittedSection
{
    /// <summary>The members, each port with its name if it has one.</summary>
    public static Members Write(FittedBlock block, Func<int, string>? input = null, Func<int, string>? result = null) =>
    [
        ("inputs", block.Inputs.Select(Members (port, i) => [("name", input?.Invoke(i)), .. PortSections.Write(port)])),
        ("datapath", DatapathSection.Write(block.Datapath)),
        ("results", block.Outputs.Select(Members (output, i) =>
            [("name", result?.Invoke(i)), .. PortSections.Write(output, block.Datapath)])),
    ];

    public static Block Read(JsonValue json, EquatableArray<Link> arguments) =>
        Read(json) with { Arguments = arguments };

    /// <summary>The block on a circuit's own inputs.</summary>
    public static FittedBlock Read(JsonValue json)
    {
        EquatableArray<InputPort> inputs =
            json["inputs"].Items(1, Limits.MaxInputs, (input, _) => PortSections.ReadInput(input));
        Datapath datapath = DatapathSection.Read(json["datapath"], inputs.Count);
        return new FittedBlock(
            inputs,
            datapath,
            json["results"].Items(1, Limits.MaxOutputs, (result, _) => PortSections.ReadResult(result, datapath)));
    }
}
