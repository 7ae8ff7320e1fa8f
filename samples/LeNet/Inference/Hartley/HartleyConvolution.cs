namespace LeNet.Inference.Hartley;

/// <summary>
/// Convolution as a product of Hartley spectra: Y(k) = Q · (X(k) · even(k) + X(-k) · odd(k)), where even and odd are
/// the parts of the filter's spectrum. The result is circular, but the outputs that are kept never wrap around.
/// </summary>
internal sealed class HartleyConvolution : Convolution
{
    private readonly HartleyTransform transform;
    private readonly Product product;
    private readonly (float[] Even, float[] Odd)[] filters;

    public HartleyConvolution(Layer layer, int side, Kernel kernel, Product product)
        : base(layer, side)
    {
        transform = new HartleyTransform(side, kernel);
        this.product = product;
        filters =
        [
            .. from output in Enumerable.Range(0, layer.Outputs)
               from input in Enumerable.Range(0, layer.Inputs)
               select FilterSpectrum(layer.Filter(output, input)),
        ];
    }

    private int Q => transform.Side;

    public override float[] Apply(float[] maps)
    {
        float[][] spectra =
        [
            .. Enumerable.Range(0, Layer.Inputs).Select(input => Spectrum(maps.AsSpan(input * Side * Side), Side)),
        ];
        float[][] mirrored = Array.ConvertAll(spectra, Mirror);
        int side = OutputSide;
        float[] results = new float[Layer.Outputs * side * side];
        for (int output = 0; output < Layer.Outputs; output++)
        {
            float[] sums = new float[Q * Q];
            for (int input = 0; input < Layer.Inputs; input++)
            {
                (float[] even, float[] odd) = filters[(output * Layer.Inputs) + input];
                product(spectra[input], even, sums);
                product(mirrored[input], odd, sums);
            }

            float[] circular = transform.Apply(sums);
            for (int i = 0; i < side * side; i++)
            {
                (int row, int column) = Math.DivRem(i, side);
                results[(output * side * side) + i] = (Q * circular[(row * Q) + column]) + Layer.Biases[output];
            }
        }

        return results;
    }

    // A network slides its filters unflipped, which is convolution with the mirror image: the odd part changes sign.
    private (float[] Even, float[] Odd) FilterSpectrum(ReadOnlySpan<float> filter)
    {
        float[] spectrum = Spectrum(filter, Layer.FilterSide);
        float[] mirrored = Mirror(spectrum);
        return ([.. mirrored.Zip(spectrum, (a, b) => (a + b) / 2)], [.. mirrored.Zip(spectrum, (a, b) => (a - b) / 2)]);
    }

    private float[] Spectrum(ReadOnlySpan<float> map, int side)
    {
        float[] padded = new float[Q * Q];
        for (int row = 0; row < side; row++)
        {
            map.Slice(row * side, side).CopyTo(padded.AsSpan(row * Q));
        }

        return transform.Apply(padded);
    }

    // X(-k, -l)
    private float[] Mirror(float[] spectrum) =>
        [.. spectrum.Select((_, i) => spectrum[((Q - (i / Q)) % Q * Q) + ((Q - (i % Q)) % Q)])];
}
