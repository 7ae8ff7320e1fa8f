using SmurfGen.Core.Ports;

namespace SmurfGen.Core.Circuits;

/// <summary>One result: its table of thresholds, in codeword order, and its port.</summary>
public sealed record Output(EquatableArray<int> Thresholds, ResultPort Port);

/// <summary>
/// A whole circuit, with every decision made. Each input port gives a code; the datapath turns the codes and an
/// output's table into a count; the output's port gives that out.
/// </summary>
public sealed record Circuit(EquatableArray<InputPort> Inputs, Datapath Datapath, EquatableArray<Output> Outputs)
{
    /// <summary>The clocks that a result takes.</summary>
    public int Clocks => Datapath.Clocks;

    public int CodeBits => Datapath.CodeBits;

    public int MaxCode => (1 << CodeBits) - 1;

    /// <summary>The width of the widest input port. All that have no format are as wide as a code.</summary>
    public int InputBits => Inputs.Max(input => input.Bits(CodeBits));

    /// <summary>The width of the widest result port. All that have no format are equally wide.</summary>
    public int OutputBits => Enumerable.Range(0, Outputs.Count).Max(ResultBits);

    public int ResultBits(int output) =>
        Outputs[output].Port.Format?.Bits ?? Outputs.Max(other => Datapath.PortBits(other.Thresholds));

    /// <summary>The code for a share of an input's domain.</summary>
    public int CodeOf(int input, double share) => Inputs[input].CodeOf(share, CodeBits);

    /// <summary>What a count comes to in the function's units.</summary>
    public double ValueOf(int output, int count) => Outputs[output].Port.Decode(Outputs[output].Port.RawOf(count));

    public Counter NewCounter() => Datapath.NewCounter([.. Outputs.Select(output => output.Thresholds.ToArray())]);

    /// <summary>A function from the raw numbers at the input ports to those at the result ports.</summary>
    public Func<int[], int[]> NewRawModel()
    {
        Counter counter = NewCounter();
        return raw =>
        [
            .. counter.CountsAt(Arrays.Of(raw.Length, input => Inputs[input].CodeOfRaw(raw[input], CodeBits)))
                .Select((count, output) => Outputs[output].Port.RawOf(count)),
        ];
    }
}
