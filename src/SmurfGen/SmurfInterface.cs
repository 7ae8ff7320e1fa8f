namespace SmurfGen;

/// <summary>How the main module takes inputs and gives results.</summary>
public enum SmurfInterface
{
    /// <summary>A port for each value, with <c>start_i</c>, <c>busy_o</c> and <c>done_o</c>.</summary>
    Handshake,

    /// <summary>AXI4-Stream in and out, so that one module's output wires straight to the next one's input.</summary>
    AxiStream,

    /// <summary>A port for each value, with <c>valid_i</c> and <c>valid_o</c>. It never stalls.</summary>
    Pipeline,
}
