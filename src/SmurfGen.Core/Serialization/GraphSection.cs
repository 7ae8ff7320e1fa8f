using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Serialization;

/// <summary>The inputs, blocks and results of a saved design, from version 2.</summary>
internal static class GraphSection
{
    public static Members Write(Circuit circuit, Func<int, string> input, Func<int, string> result)
    {
        IReadOnlyList<string> names = circuit.LinkNames(circuit.Inputs.Select((_, index) => $"input{index}"));
        return
        [
            ("inputs", circuit.Inputs.Select(Members (port, index) =>
                [("name", input(index)), .. PortSections.Write(port.Port), ("codeBits", port.CodeBits)])),
            ("blocks", circuit.Blocks.Select(Members (block) =>
            [
                ("kind", block.Kind),
                ("arguments", block.Arguments.Select(link => names[link.Index])),
                .. BlockSection.Write(block),
            ])),
            ("results", circuit.Results.Select(Members (port, index) =>
            [
                ("name", result(index)),
                ("value", names[port.Link.Index]),
                ("offset", port.HasFormat ? null : port.Offset),
                ("step", port.HasFormat ? null : port.Step),
                ("wraps", port.Wraps ? true : null),
            ])),
        ];
    }

    public static Circuit Read(JsonValue file)
    {
        EquatableArray<CircuitInput> inputs = file["inputs"].Items(1, Limits.MaxCircuitInputs, (json, _) =>
            new CircuitInput(PortSections.ReadInput(json), json["codeBits"].Whole(1, FixedFormat.MaxBits)));
        var links = new Dictionary<string, Link>();
        Add(inputs.Select((input, index) => ($"input{index}", input.Carrier)));
        EquatableArray<Block> blocks = file["blocks"].Items(1, Limits.MaxBlocks, (json, index) =>
        {
            Block block = BlockSection.Read(json, Find);
            Add(block.NamesAt(index).Zip(block.Formats, (name, format) => (name, format)));
            return block;
        });
        var circuit = new Circuit(inputs, blocks, file["results"].Items(1, Limits.MaxOutputs, ReadResult));
        if (circuit.Sole is null
            && inputs.Any(input => input.Format is not null && input != new CircuitInput(input.Port)))
        {
            throw file["inputs"].Fault("must give an input with a format as many code bits as its values need");
        }

        return circuit.Clocks <= Limits.MaxClocks
            ? circuit
            : throw file["blocks"].Fault($"takes {circuit.Clocks} clocks, but the limit is {Limits.MaxClocks}");

        void Add(IEnumerable<(string Name, FixedFormat Format)> values)
        {
            foreach ((string name, FixedFormat format) in values)
            {
                links[name] = new Link(links.Count, format);
            }
        }

        Link Find(JsonValue name) => links.TryGetValue(name.Text(), out Link? link)
            ? link
            : throw name.IsNot("the name of an input or of an earlier block's result, such as \"input0\"");

        CircuitResult ReadResult(JsonValue json, int index)
        {
            Link link = Find(json["value"]);
            if (link.Format.Bits > Limits.MaxResultBits)
            {
                throw json["value"].IsNot($"a value of at most {Limits.MaxResultBits} bits");
            }

            if (json.Find("step") is not { } step)
            {
                return new CircuitResult(link) { Wraps = json.Find("wraps")?.Truth() ?? false };
            }

            double most = PortSections.Largest / (1L << link.Format.Bits);
            return link.Format.IsSigned
                ? throw json["value"].IsNot("unsigned, since the result has a scale of its own")
                : new CircuitResult(
                    link, json["offset"].Number(-PortSections.Largest, PortSections.Largest), step.Number(-most, most));
        }
    }
}
