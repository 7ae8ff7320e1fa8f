namespace SmurfGen.Core.Circuits;

/// <summary>How the selected threshold becomes an output bit. The values match the public <c>SmurfGate</c>.</summary>
public enum Gate
{
    Theta,
    SigmaDelta,
}

public static class Gates
{
    /// <summary>What descriptions of a circuit call its gate.</summary>
    public static string Name(this Gate gate) => gate == Gate.Theta ? "θ-gate" : "sigma-delta gate";
}
