namespace SmurfGen.Tool.Hardware;

public sealed record Port(string Name, int Bits);

/// <summary>How a unit takes inputs. Without a handshake it takes new ones on every clock.</summary>
/// <param name="Latency">The edges from the inputs, or from the edge that saw <c>start_i</c>, to the result.</param>
/// <param name="Handshake">Whether it has <c>rst_ni</c>, <c>start_i</c>, <c>busy_o</c> and <c>done_o</c>.</param>
public sealed record Pace(int Latency, bool Handshake = false)
{
    public int ClocksPerResult => Handshake ? Latency : 1;
}

/// <summary>A clocked Verilog module and its bit-exact model, from input codes to output codes.</summary>
public sealed record Unit(
    string Module,
    string Description,
    IReadOnlyList<Port> Inputs,
    IReadOnlyList<Port> Outputs,
    Pace Pace,
    string Verilog,
    Func<int[], int[]> Model)
{
    public bool IsStochastic { get; init; }

    /// <summary>The input ports other than the clock.</summary>
    public IEnumerable<Port> Driven => Pace.Handshake ? [new("rst_ni", 1), new("start_i", 1), .. Inputs] : Inputs;

    /// <summary>Every output port.</summary>
    public IEnumerable<Port> Observed =>
        Pace.Handshake ? [new("busy_o", 1), new("done_o", 1), .. Outputs] : Outputs;
}
