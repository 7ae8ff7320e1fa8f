namespace LeNet.Inference;

/// <summary>
/// Slides a layer's filters over square maps, without padding or flipping them, and adds its biases. Thread-safe.
/// </summary>
/// <param name="layer">The filters.</param>
/// <param name="side">The side of an input map.</param>
internal abstract class Convolution(Layer layer, int side)
{
    public int OutputSide => Layer.OutputSide(Side);

    protected Layer Layer { get; } = layer;

    protected int Side { get; } = side;

    /// <summary>Takes the input maps and gives the output maps, each row by row and one after another.</summary>
    public abstract float[] Apply(float[] maps);
}
