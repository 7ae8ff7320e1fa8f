using System.CommandLine;
using System.Text;
using Paper;
using Paper.Experiments;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Comparing;
using SmurfGen.Tool.Output;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

var folder = new Option<string>("--out")
{
    Description = "The folder for the plots.",
    DefaultValueFactory = _ => Path.Combine("artifacts", "paper"),
};
var liberty = new Option<FileInfo>("--liberty") { Description = "The cell library. [default: Debian's OSU 0.18 µm]" };
liberty.AcceptExistingOnly();
var quick = new Option<bool>("--quick") { Description = "Use fewer inputs and a smaller lookup table." };
var noHardware = new Option<bool>("--no-hardware") { Description = "Leave out the hardware tables." };

var command = new RootCommand("Runs the SMURF paper's experiments.") { folder, liberty, quick, noHardware };
command.SetAction(async (parsed, cancellation) =>
{
    bool isQuick = parsed.GetValue(quick);
    int points = isQuick ? 1_000 : 20_000;
    try
    {
        OutputFiles.CheckFolder(parsed.GetValue(folder)!);
        var notebook = new Notebook(parsed.GetValue(folder)!);
        SteadyStates.Run(notebook, clocks: 50 * points);
        WeightTables.Run(points);
        SoftmaxLengths.Run(notebook, points);
        FunctionErrors.Run(notebook, points);
        if (!parsed.GetValue(noHardware))
        {
            var flow = new Flow(parsed.GetValue(liberty)?.FullName ?? Flow.DebianLiberty);
            await new HardwareTable(flow, tableInputBits: isQuick ? 4 : 6, cancellation).RunAsync();
        }

        return 0;
    }
    catch (Exception exception) when (exception is ToolException or OperationCanceledException)
    {
        Console.Error.WriteLine($"error: {exception.Message}");
        return 1;
    }
});
return await command.Parse(args).InvokeAsync();
