using System.CommandLine;

namespace LeNet;

/// <summary>Runs what the arguments ask for, and turns expected failures into one line and exit code 1.</summary>
internal static class CommandLine
{
    public static int Run(string[] args, TextWriter output, TextWriter errors)
    {
        Option<string> data = new("--data") { Description = "The folder with MNIST's four files.", HelpName = "DIR" };
        Option<bool> quick = new("--quick") { Description = "Use drawn digits, and fail if a row's accuracy is low." };
        Option<bool> validation = new("--validation") { Description = "Score held-out digits, not the test set." };
        Option<string> save = new("--save") { Description = "Keep the trained network.", HelpName = "FILE" };
        Option<string> load = new("--load") { Description = "Use a saved network; do not train.", HelpName = "FILE" };
        Option<int?> seed = Number("--seed", $"The seed for training: {Options.DefaultSeed} if unset.");
        Option<int?> epochs = Number(
            "--epochs", $"Passes over the digits: {Options.FullEpochs} if unset, or {QuickRun.Epochs} with --quick.");
        Option<int?> threads = Number("--threads", "The most threads to use: one per core if unset.");

        RootCommand command = new("Trains LeNet-5 and evaluates it in floating point and as stochastic circuits.")
        {
            data, quick, validation, epochs, seed, threads, save, load,
        };
        command.SetAction(line =>
        {
            var options = new Options(
                line.GetValue(data),
                line.GetValue(quick),
                line.GetValue(validation),
                line.GetValue(epochs),
                line.GetValue(seed),
                line.GetValue(threads) ?? Math.Min(Environment.ProcessorCount, Options.MaxThreads),
                line.GetValue(save),
                line.GetValue(load));
            if ((options.Problem() ?? Attempt(options, output)) is not { } problem)
            {
                return 0;
            }

            errors.WriteLine($"error: {problem}");
            return 1;
        });
        return command.Parse(args).Invoke(new InvocationConfiguration { Output = output, Error = errors });
    }

    // The library's own message for a bad number names System.Nullable`1.
    private static Option<int?> Number(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = argument =>
        {
            if (!int.TryParse(argument.Tokens[0].Value, out int number))
            {
                argument.AddError($"error: {name} is '{argument.Tokens[0].Value}'. Pass a whole number.");
            }

            return number;
        },
    };

    // Gives what went wrong, or null.
    private static string? Attempt(Options options, TextWriter output)
    {
        try
        {
            if (options.Data is null)
            {
                QuickRun.Run(options, output);
            }
            else
            {
                Report.BesidePaper(new Experiment(options, output).Run(options.Data), options.Validation, output);
            }

            return null;
        }
        catch (Exception e)
            when (e is IOException or InvalidDataException or UnauthorizedAccessException or CheckException)
        {
            return e.Message;
        }
    }
}
