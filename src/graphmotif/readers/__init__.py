"""Reading users' and databases' files. Import the module you need: this one loads nothing."""
