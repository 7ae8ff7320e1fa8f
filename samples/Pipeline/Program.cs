using Pipeline;

if (args.Length > 1 || args is [['-', ..]])
{
    Console.Error.WriteLine(
        "Usage: Pipeline [PICTURE]\nReads a PNG, JPEG or BMP file, or draws a picture if given none.");
    return 2;
}

Picture input;
try
{
    input = args is [var path] ? Picture.Read(path) : Picture.Draw();
}
catch (Exception exception) when (exception is not OutOfMemoryException)
{
    Console.Error.WriteLine($"'{args[0]}' cannot be read ({exception.Message}). Give a PNG, JPEG or BMP file.");
    return 1;
}

// Each run has a folder of its own, so that none replaces a picture that it was given.
string folder = Directory.CreateTempSubdirectory("pipeline-").FullName;
input.Write(Path.Combine(folder, "input.png"));

double[] exactLuma = input.Map((red, green, blue) => Stages.Luma(red, green, blue));
double[] exact = Array.ConvertAll(exactLuma, Stages.Gamma);
byte[] luma = input.Map((red, green, blue) => (byte)Stages.LumaSmurf.EvaluateRaw(red, green, blue));
byte[] gamma = Array.ConvertAll(luma, value => (byte)Stages.GammaSmurf.EvaluateRaw(value));

byte[] windows = (input with { Bytes = gamma }).Windows(), edges = new byte[input.Pixels];
Stages.SobelSmurf.Evaluate(windows, edges);

Console.WriteLine($"{input.Width} x {input.Height} pixels, in {folder}\n");
Console.WriteLine("Picture      PSNR against floating point   Largest error");
Show("luma.png", luma, exactLuma);
Show("gamma.png", gamma, exact);
Show("ideal.png", Array.ConvertAll(exactLuma, value => Round(Stages.Gamma(Round(value)))), exact);
Show("edges.png", edges, [.. windows.Chunk(9).Select(window => (double)Stages.Sobel(window))]);
Console.WriteLine("ideal.png is floating point, rounded to a byte after each stage.");
Console.WriteLine("edges.png is set against the Sobel method on gamma.png.\n");

(string Unit, string Name, byte[] Inputs, byte[] Expected)[] units =
    [("pipeline", "gamma", input.Bytes, gamma), (Stages.SobelSmurf.VerilogModule, "edges", windows, edges)];
foreach ((string unit, string name, byte[] inputs, byte[] expected) in units)
{
    if (Rtl.Simulate(unit, input with { Bytes = inputs }, folder) is not { } rtl)
    {
        Console.WriteLine("Install Icarus Verilog (iverilog) to run the picture through the RTL too.");
        return 0;
    }

    if (!rtl.Pixels.SequenceEqual(expected) || rtl.Lasts.Where((last, i) => last != ((i + 1) % input.Width == 0)).Any())
    {
        Console.Error.WriteLine($"The RTL differs from the C# models on {name}.png.");
        return 1;
    }

    (input with { Bytes = rtl.Pixels }).Write(Path.Combine(folder, $"{name}-rtl.png"));
    double clocks = (double)rtl.Clocks / input.Pixels;
    Console.WriteLine($"{name}-rtl.png, from Icarus Verilog, equals {name}.png: {clocks:F1} clocks a pixel.");
}

return 0;

static byte Round(double value) => (byte)Math.Round(value);

void Show(string name, byte[] pixels, double[] truth)
{
    (input with { Bytes = pixels }).Write(Path.Combine(folder, name));
    double[] errors = [.. pixels.Zip(truth, (pixel, value) => Math.Abs(pixel - value))];
    double psnr = 10 * Math.Log10(255 * 255 / errors.Average(error => error * error));
    Console.WriteLine($"{name,-12} {psnr,24:F1} dB   {errors.Max(),7:F2} codes");
}
